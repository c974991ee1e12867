package lidc.sim.netlist;

import java.util.Arrays;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Ram;

/** The meaning of a flat netlist, with nothing skipped: every net is computed in every cycle. */
final class PlainEvaluator {
  final long[] values;
  boolean reset;

  private final FlatNetlist netlist;
  private final long[][] rams;

  PlainEvaluator(FlatNetlist netlist) {
    this.netlist = netlist;
    values = new long[netlist.size()];
    rams =
        netlist.rams().stream()
            .map(ram -> Arrays.copyOf(contents(ram), ram.words()))
            .toArray(long[][]::new);
  }

  void settle() {
    for (int net = 0; net < values.length; net++) {
      int a = netlist.a(net);
      int b = netlist.b(net);
      Op op = netlist.op(net);
      values[net] =
          switch (op) {
            case INPUT, REGISTER, READ_REGISTERED -> values[net];
            case RESET -> reset ? 1 : 0;
            case READ -> word(net);
            default ->
                op.evaluate(
                    netlist.width(net),
                    netlist.value(net),
                    value(a),
                    width(a),
                    value(b),
                    width(b),
                    value(netlist.c(net)));
          };
    }
  }

  /** Says whether any state has changed. */
  boolean clock() {
    long[] next = values.clone();
    for (int net = 0; net < values.length; net++) {
      Op op = netlist.op(net);
      if (op == Op.REGISTER && reset && netlist.c(net) != Cell.NONE) {
        next[net] = value(netlist.c(net));
      } else if (op.isState() && value(netlist.b(net)) != 0) {
        next[net] = op == Op.REGISTER ? value(netlist.a(net)) : word(net);
      }
    }
    boolean changed = !Arrays.equals(next, values);
    for (int i = 0; i < rams.length; i++) {
      Ram ram = netlist.rams().get(i);
      if (value(ram.writeEnable()) != 0) {
        int address = (int) value(ram.writeAddress());
        changed |= rams[i][address] != value(ram.writeData());
        rams[i][address] = value(ram.writeData());
      }
    }
    System.arraycopy(next, 0, values, 0, next.length);
    return changed;
  }

  private long word(int net) {
    return rams[(int) netlist.value(net)][(int) value(netlist.a(net))];
  }

  private long value(int net) {
    return net == Cell.NONE ? 0 : values[net];
  }

  private int width(int net) {
    return net == Cell.NONE ? 0 : netlist.width(net);
  }

  private static long[] contents(Ram ram) {
    return ram.contents().stream().mapToLong(Long::longValue).toArray();
  }
}
