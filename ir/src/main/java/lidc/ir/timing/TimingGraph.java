package lidc.ir.timing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Ram;
import lidc.ir.target.Primitive;
import lidc.ir.target.Target;

/** A flat netlist with a delay on each net, through which arrival times are propagated. */
final class TimingGraph {
  /** The time of a net that no path reaches. */
  static final int NEVER = -1;

  /**
   * A net that must be right {@code setup} before the clock edge.
   *
   * @param state the index of the RAM that it writes, or else the net that it loads
   */
  record Endpoint(int net, int setup, boolean isRam, int state) {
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
    var ofFlipFlops = new BitSet();
    int[] enabled = enabledBits(netlist);
    int[] readers = readers(netlist);
    for (int net = 0; net < delays.length; net++) {
      Op op = netlist.op(net);
      delays[net] = target.delay(op, netlist.width(net), width(netlist.a(net)), varyingB(net));
      if (op.isState()) {
        int enable = op == Op.REGISTER ? target.enableDelay(enabled[netlist.b(net)]) : 0;
        addLoad(net, readers);
        endpoints.add(new Endpoint(netlist.b(net), storage(op).setup() + enable, false, net));
      } else if (op == Op.READ && !target.hasDistributedRam()) {
        ofFlipFlops.set((int) netlist.value(net));
      }
    }
    for (int ram = 0; ram < netlist.rams().size(); ram++) {
      addWritePort(ram, ofFlipFlops.get(ram));
    }
  }

  /**
   * A mux between a constant and a word, for a register alone, takes the flip-flops' own set and
   * reset pins if the reset has not. The word then passes no logic, and the select is as an enable.
   */
  private void addLoad(int state, int[] readers) {
    int next = netlist.a(state);
    int setup = storage(netlist.op(state)).setup();
    boolean usesPins =
        netlist.op(state) == Op.REGISTER
            && netlist.c(state) == Cell.NONE
            && netlist.op(next) == Op.MUX
            && readers[next] == 1
            && (netlist.op(netlist.b(next)) == Op.CONSTANT
                || netlist.op(netlist.c(next)) == Op.CONSTANT);
    if (usesPins) {
      int spread = target.enableDelay(netlist.width(state));
      endpoints.add(new Endpoint(netlist.a(next), setup + spread, false, state));
      endpoints.add(new Endpoint(netlist.b(next), setup, false, state));
      endpoints.add(new Endpoint(netlist.c(next), setup, false, state));
    } else {
      endpoints.add(new Endpoint(next, setup, false, state));
    }
  }

  /** For each net, how many operands, RAM ports and outputs it is. */
  private static int[] readers(FlatNetlist netlist) {
    int[] readers = new int[netlist.size()];
    for (int net = 0; net < readers.length; net++) {
      for (int i = 0; i < netlist.op(net).arity(); i++) {
        if (netlist.operand(net, i) != Cell.NONE) {
          readers[netlist.operand(net, i)]++;
        }
      }
    }
    netlist.rams().forEach(ram -> ram.writeWires().forEach(net -> readers[net]++));
    netlist.outputs().forEach(port -> readers[port.wire()]++);
    return readers;
  }

  /** For each net, the flip-flops whose enable it is. */
  private static int[] enabledBits(FlatNetlist netlist) {
    int[] bits = new int[netlist.size()];
    for (int net = 0; net < bits.length; net++) {
      if (netlist.op(net) == Op.REGISTER) {
        bits[netlist.b(net)] += netlist.width(net);
      }
    }
    return bits;
  }

  /** A RAM of flip-flops decodes its address into an enable for each word. */
  private void addWritePort(int index, boolean isOfFlipFlops) {
    Ram ram = netlist.rams().get(index);
    int decoded =
        target.delay(Primitive.REDUCE, ram.addressWidth() + 1)
            + target.enableDelay(ram.width())
            + target.register().setup();
    for (int net : ram.writeWires()) {
      boolean enables = isOfFlipFlops && net != ram.writeData();
      endpoints.add(new Endpoint(net, enables ? decoded : target.ram().setup(), true, index));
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
      for (int i = 0; i < inputsWithinCycle(net); i++) {
        times[net] = Math.max(times[net], through(net, i, times));
      }
    }
  }

  /** The net before this one on its longest path, or {@link Cell#NONE} if the path starts here. */
  int predecessor(int net, int[] times) {
    for (int i = 0; i < inputsWithinCycle(net); i++) {
      if (through(net, i, times) == times[net]) {
        return netlist.operand(net, i);
      }
    }
    return Cell.NONE;
  }

  /** The longest path into a register or RAM, with its set-up time; or {@link #NEVER}. */
  int longestIntoState(int[] times) {
    int longest = NEVER;
    for (Endpoint endpoint : endpoints) {
      longest = Math.max(longest, endpoint.requirement(times));
    }
    return longest;
  }

  private int inputsWithinCycle(int net) {
    return netlist.op(net).isState() ? 0 : netlist.op(net).arity();
  }

  /** When a net is right as far as one operand goes. Of a mux, only the select fans out. */
  private int through(int net, int operand, int[] times) {
    int time = times[netlist.operand(net, operand)];
    if (time == NEVER) {
      return NEVER;
    }
    boolean isChoice = netlist.op(net) == Op.MUX && operand > 0;
    return time + delays[net] - (isChoice ? target.fanOutDelay(netlist.width(net)) : 0);
  }

  private Target.Storage storage(Op op) {
    return op == Op.REGISTER ? target.register() : target.ram();
  }

  /** The width of the second operand, less the constant low bits of a shift's count. */
  private int varyingB(int net) {
    int b = netlist.b(net);
    boolean padded =
        netlist.op(net).isShift()
            && netlist.op(b) == Op.CONCAT
            && netlist.op(netlist.b(b)) == Op.CONSTANT;
    return width(padded ? netlist.a(b) : b);
  }

  private int width(int net) {
    return net == Cell.NONE ? 0 : netlist.width(net);
  }
}
