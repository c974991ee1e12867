package lidc.sim.netlist;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.PrintCell;
import lidc.ir.netlist.Ram;

/**
 * A flat netlist with constants and aliases propagated, as a graph of nodes. The first nodes are
 * the nets; one more for each RAM stands for its contents and its write port. An operand is never
 * an alias.
 */
final class Logic {
  static final int OPERANDS = 3;

  private final FlatNetlist netlist;
  private final int[] sources;
  private final boolean[] known;
  private final long[] constants;

  Logic(FlatNetlist netlist) {
    this.netlist = netlist;
    int size = netlist.size() + netlist.rams().size();
    sources = new int[size];
    known = new boolean[size];
    constants = new long[size];
    Arrays.setAll(sources, node -> node);
    for (int net = 0; net < netlist.size(); net++) {
      if (isComputed(net) && netlist.op(net) != Op.READ) {
        simplify(net);
      }
    }
  }

  FlatNetlist netlist() {
    return netlist;
  }

  int size() {
    return sources.length;
  }

  /** The node that always has this net's value. */
  int source(int net) {
    return net == Cell.NONE ? Cell.NONE : sources[net];
  }

  /** The nodes that are looked at in every cycle: those at output ports and at print cells. */
  List<Integer> outputs() {
    return Stream.concat(
            netlist.outputs().stream().map(Port::wire),
            PrintCell.allIn(netlist).stream().flatMap(cell -> cell.nets().stream()))
        .map(this::source)
        .toList();
  }

  boolean isConstant(int node) {
    return known[node];
  }

  long constant(int node) {
    return constants[node];
  }

  boolean isRam(int node) {
    return node >= netlist.size();
  }

  /** Whether the node changes only at a clock edge. */
  boolean isState(int node) {
    return isRam(node) || netlist.op(node).isState();
  }

  /** Whether the node is set from outside: an input port, or reset. */
  boolean isInput(int node) {
    return !isRam(node) && (netlist.op(node) == Op.INPUT || netlist.op(node) == Op.RESET);
  }

  /** Whether the node follows its operands within the cycle. */
  boolean isComputed(int node) {
    return !known[node] && !isState(node) && !isInput(node);
  }

  int ramNode(int index) {
    return netlist.size() + index;
  }

  Ram ram(int node) {
    return netlist.rams().get(node - netlist.size());
  }

  /**
   * An operand, or {@link Cell#NONE}. Those of a RAM are the write enable, address and data; the
   * last one of a read is its RAM. A register's reset value is no operand.
   */
  int operand(int node, int index) {
    if (isRam(node)) {
      return ram(node).isWritten() ? source(ram(node).writeWires().get(index)) : Cell.NONE;
    }
    if (index < OPERANDS - 1) {
      return source(netlist.operand(node, index));
    }
    return switch (netlist.op(node)) {
      case READ, READ_REGISTERED -> ramNode((int) netlist.value(node));
      case REGISTER -> Cell.NONE;
      default -> source(netlist.c(node));
    };
  }

  /** Computes a net that depends on its operands alone, from the values of all earlier nets. */
  long evaluate(int net, long[] values) {
    int a = netlist.a(net);
    int b = netlist.b(net);
    int c = netlist.c(net);
    return netlist
        .op(net)
        .evaluate(
            netlist.width(net),
            netlist.value(net),
            a == Cell.NONE ? 0 : values[a],
            a == Cell.NONE ? 0 : netlist.width(a),
            b == Cell.NONE ? 0 : values[b],
            b == Cell.NONE ? 0 : netlist.width(b),
            c == Cell.NONE ? 0 : values[c]);
  }

  private void simplify(int net) {
    int a = operand(net, 0);
    int b = operand(net, 1);
    int c = operand(net, 2);
    if (isFixed(a) && isFixed(b) && isFixed(c)) {
      known[net] = true;
      constants[net] = evaluate(net, constants);
      return;
    }
    long ones = Op.mask(netlist.width(net));
    int same =
        switch (netlist.op(net)) {
          case ZEXT -> a;
          case AND -> a == b || is(a, 0) || is(b, ones) ? a : is(b, 0) || is(a, ones) ? b : net;
          case OR -> a == b || is(a, ones) || is(b, 0) ? a : is(b, ones) || is(a, 0) ? b : net;
          case XOR, ADD -> is(b, 0) ? a : is(a, 0) ? b : net;
          case SUB, SHL, LSHR, ASHR -> is(b, 0) ? a : net;
          case MUL, SMUL -> is(a, 0) ? a : is(b, 0) ? b : net;
          case CONCAT -> is(a, 0) ? b : net;
          case MUX -> b == c || is(a, 1) ? b : is(a, 0) ? c : net;
          default -> net;
        };
    sources[net] = same;
    known[net] = known[same];
    constants[net] = constants[same];
  }

  private boolean isFixed(int node) {
    return node == Cell.NONE || known[node];
  }

  private boolean is(int node, long value) {
    return known[node] && constants[node] == value;
  }
}
