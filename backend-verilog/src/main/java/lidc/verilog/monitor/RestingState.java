package lidc.verilog.monitor;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Ram;

/**
 * Where a circuit's initial tokens come to rest, if no call follows reset. What is unknown is zero.
 */
final class RestingState {
  private final FlatNetlist netlist;
  private final long[] values;

  /** By RAM and address. A token may wait in a RAM, and be a condition. */
  private final Map<List<Long>, Long> written = new HashMap<>();

  private RestingState(NetModule top) {
    netlist = FlatNetlist.ofOneClock(top);
    values = new long[netlist.size()];
  }

  /** Whether each wire of {@code top} is high, once none has changed for {@code quiet} cycles. */
  static IntPredicate of(NetModule top, int quiet, List<Integer> watched) {
    var state = new RestingState(top);
    FlatNetlist.Scope scope = state.netlist.scopes().get(0);
    state.step(true);
    long[] before = {};
    for (int still = 0, left = quiet * (watched.size() + 2); still < quiet && left > 0; left--) {
      state.step(false);
      long[] now = watched.stream().mapToLong(wire -> state.values[scope.net(wire)]).toArray();
      still = Arrays.equals(now, before) ? still + 1 : 0;
      before = now;
    }
    return wire -> state.values[scope.net(wire)] != 0;
  }

  /** A clock edge, and then the logic behind it. */
  private void step(boolean resets) {
    long[] old = values.clone();
    for (int index = 0; index < netlist.rams().size(); index++) {
      Ram ram = netlist.rams().get(index);
      if (ram.isWritten() && old[ram.writeEnable()] != 0) {
        written.put(List.of((long) index, old[ram.writeAddress()]), old[ram.writeData()]);
      }
    }
    for (int net = 0; net < values.length; net++) {
      Op op = netlist.op(net);
      if (op == Op.REGISTER && resets) {
        values[net] = netlist.c(net) == Cell.NONE ? 0 : netlist.value(netlist.c(net));
      } else if (op == Op.REGISTER && old[netlist.b(net)] != 0) {
        values[net] = old[netlist.a(net)];
      } else if (op == Op.READ) {
        values[net] = read(net, values);
      } else if (op == Op.READ_REGISTERED && old[netlist.b(net)] != 0) {
        values[net] = read(net, old);
      } else if (!op.isState() && op != Op.INPUT && op != Op.RESET) {
        int a = netlist.a(net);
        int b = netlist.b(net);
        values[net] =
            op.evaluate(
                netlist.width(net),
                netlist.value(net),
                valueOf(a),
                widthOf(a),
                valueOf(b),
                widthOf(b),
                valueOf(netlist.c(net)));
      }
    }
  }

  private long read(int net, long[] nets) {
    long address = nets[netlist.a(net)];
    long initial = netlist.rams().get((int) netlist.value(net)).initialWord((int) address);
    return written.getOrDefault(List.of(netlist.value(net), address), initial);
  }

  private long valueOf(int net) {
    return net == Cell.NONE ? 0 : values[net];
  }

  private int widthOf(int net) {
    return net == Cell.NONE ? 0 : netlist.width(net);
  }
}
