package lidc.ir.timing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Ram;
import lidc.ir.target.Target;

/** A flat netlist with a delay on each net, through which arrival times are propagated. */
final class TimingGraph {
  /** The time of a net that no path reaches. */
  static final int NEVER = -1;

  /** A net that must be right {@code setup} before the clock edge. */
  record Endpoint(int net, int setup, int stateNet, String name) {
    int requirement(int[] times) {
      return times[net] == NEVER ? NEVER : times[net] + setup;
    }
  }

  private final FlatNetlist netlist;
  private final Target target;
  private final int[] delays;
  private final List<Endpoint> endpoints = new ArrayList<>();

  TimingGraph(FlatNetlist netlist, Target target) {
    this.netlist = netlist;
    this.target = target;
    delays = new int[netlist.size()];
    for (int net = 0; net < delays.length; net++) {
      Op op = netlist.op(net);
      delays[net] =
          target.delay(op, netlist.width(net), width(netlist.a(net)), width(netlist.b(net)));
      if (op.isState()) {
        endpoints.add(new Endpoint(netlist.a(net), storage(op).setup(), net, ""));
        endpoints.add(new Endpoint(netlist.b(net), storage(op).setup(), net, ""));
      }
    }
    for (Ram ram : netlist.rams()) {
      for (int net : ram.writeWires()) {
        endpoints.add(new Endpoint(net, target.ram().setup(), Cell.NONE, ram.name()));
      }
    }
  }

  /** The inputs of all registers and RAMs. */
  List<Endpoint> endpoints() {
    return endpoints;
  }

  /** Times at which no path starts. */
  int[] noStarts() {
    int[] times = new int[delays.length];
    Arrays.fill(times, NEVER);
    return times;
  }

  /** Times at which paths start from all that a clock edge changes. */
  int[] stateStarts() {
    int[] times = noStarts();
    for (int net = 0; net < times.length; net++) {
      Op op = netlist.op(net);
      if (op.isState()) {
        times[net] = storage(op).clockToOut();
      } else if (op == Op.READ && netlist.rams().get((int) netlist.value(net)).isWritten()) {
        times[net] = target.register().clockToOut() + delays[net];
      }
    }
    return times;
  }

  /** Extends the times of the starts to all nets, in place. */
  void propagate(int[] times) {
    for (int net = 0; net < times.length; net++) {
      int latest = latestOperand(net, times);
      if (latest != Cell.NONE) {
        times[net] = Math.max(times[net], times[latest] + delays[net]);
      }
    }
  }

  /** The net before this one on its longest path, or {@link Cell#NONE} if the path starts here. */
  int predecessor(int net, int[] times) {
    int latest = latestOperand(net, times);
    return latest != Cell.NONE && times[latest] + delays[net] == times[net] ? latest : Cell.NONE;
  }

  /** The longest path into a register or RAM, with its set-up time; or {@link #NEVER}. */
  int longestIntoState(int[] times) {
    int longest = NEVER;
    for (Endpoint endpoint : endpoints) {
      longest = Math.max(longest, endpoint.requirement(times));
    }
    return longest;
  }

  private int latestOperand(int net, int[] times) {
    Op op = netlist.op(net);
    int latest = Cell.NONE;
    for (int i = 0; i < op.arity() && !op.isState(); i++) {
      int operand = netlist.operand(net, i);
      if (times[operand] > (latest == Cell.NONE ? NEVER : times[latest])) {
        latest = operand;
      }
    }
    return latest;
  }

  private Target.Storage storage(Op op) {
    return op == Op.REGISTER ? target.register() : target.ram();
  }

  private int width(int net) {
    return net == Cell.NONE ? 0 : netlist.width(net);
  }
}
