package lidc.ir.netlist;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import lidc.ir.netlist.FlatNetlist.Scope;
import org.jspecify.annotations.Nullable;

/**
 * Makes a {@link FlatNetlist}. Every cell of every instance first becomes a node, with inner ports
 * as copies; a depth-first search then numbers the nodes that are not copies, operands first. State
 * that has a clock of its own loads only while that clock's input is high, and its reset becomes
 * logic.
 */
final class Flattener {
  private static final int UNSEEN = -2;
  private static final int OPEN = -3;

  /** An instance, whose wire {@code w} is node {@code base + w}. */
  private record Placed(String name, String path, int depth, NetModule module, int base) {}

  /** The nodes of an instance's own clock, if it has one, and of its own reset. */
  private record Domain(int clock, int reset) {}

  private final NetModule top;
  private final boolean separatesClocks;
  private final List<Placed> placed = new ArrayList<>();
  private final List<Cell> nodes = new ArrayList<>();
  private final List<Ram> rams = new ArrayList<>();

  Flattener(NetModule top, boolean separatesClocks) {
    this.top = top;
    this.separatesClocks = separatesClocks;
  }

  FlatNetlist flatten() {
    place(top.name(), "", 0, top, null);
    int[] nets = new int[nodes.size()];
    int[] order = order(nets);
    var ops = new Op[order.length];
    int[] widths = new int[order.length];
    int[] operands = new int[3 * order.length];
    long[] values = new long[order.length];
    for (int net = 0; net < order.length; net++) {
      Cell node = nodes.get(order[net]);
      ops[net] = node.op();
      widths[net] = node.width();
      values[net] = node.value();
      operands[3 * net] = netOf(node.a(), nets);
      operands[3 * net + 1] = netOf(node.b(), nets);
      operands[3 * net + 2] = netOf(node.c(), nets);
    }
    rams.replaceAll(ram -> ram.renumbered(ram.name(), node -> netOf(node, nets)));
    List<Scope> scopes = new ArrayList<>();
    for (Placed at : placed) {
      int[] own = Arrays.copyOfRange(nets, at.base, at.base + at.module.cells().size());
      scopes.add(new Scope(at.name, at.path, at.depth, at.module, own));
    }
    return new FlatNetlist(ops, widths, operands, values, rams, scopes);
  }

  /** Adds the nodes of a module and of all inside it, and gives the first one's number. */
  private int place(
      String name, String path, int depth, NetModule module, @Nullable Domain domain) {
    int base = nodes.size();
    placed.add(new Placed(name, path, depth, module, base));
    for (Cell cell : module.cells()) {
      boolean reads = cell.op() == Op.READ || cell.op() == Op.READ_REGISTERED;
      nodes.add(
          Cell.of(
              cell.op(),
              cell.width(),
              moved(cell.a(), base),
              moved(cell.b(), base),
              moved(cell.c(), base),
              cell.value() + (reads ? rams.size() : 0)));
    }
    for (Ram own : module.rams()) {
      Ram ram = own.renumbered(path + own.name(), wire -> moved(wire, base));
      if (domain != null && ram.isWritten()) {
        ram = ram.withWrite(atEdge(domain, ram.writeEnable()), ram.writeAddress(), ram.writeData());
      }
      rams.add(ram);
    }
    for (int wire = 0; domain != null && wire < module.cells().size(); wire++) {
      moveInto(domain, base + wire);
    }
    for (Instance instance : module.instances()) {
      NetModule inner = instance.module();
      Domain inside =
          separatesClocks && instance.hasOwnReset()
              ? new Domain(
                  instance.hasOwnClock() || domain == null
                      ? moved(instance.clock(), base)
                      : domain.clock,
                  base + instance.reset())
              : domain;
      int innerBase =
          place(instance.name(), path + instance.name() + ".", depth + 1, inner, inside);
      for (int i = 0; i < inner.inputs().size(); i++) {
        Port port = inner.inputs().get(i);
        int source = base + instance.inputs().get(i);
        boolean prints = !inner.formats().isEmpty() && port.name().equals(PrintCell.ENABLE);
        join(innerBase + port.wire(), prints && inside != null ? atEdge(inside, source) : source);
      }
      for (int i = 0; i < inner.outputs().size(); i++) {
        join(base + instance.outputs().get(i), innerBase + inner.outputs().get(i).wire());
      }
    }
    return base;
  }

  private void moveInto(Domain domain, int node) {
    Cell cell = nodes.get(node);
    if (cell.op() == Op.RESET) {
      join(node, domain.reset);
    } else if (cell.op().isState()) {
      int next = cell.a();
      int enable = cell.b();
      if (cell.c() != Cell.NONE) {
        next = add(Op.MUX, cell.width(), domain.reset, cell.c(), next);
        enable = add(Op.OR, 1, domain.reset, enable, Cell.NONE);
      }
      nodes.set(node, cell.withOperands(next, atEdge(domain, enable), Cell.NONE));
    }
  }

  private int atEdge(Domain domain, int enable) {
    return domain.clock == Cell.NONE ? enable : add(Op.AND, 1, domain.clock, enable, Cell.NONE);
  }

  /** Adds a node that only state reads, so that it is on no loop and needs no name. */
  private int add(Op op, int width, int a, int b, int c) {
    nodes.add(Cell.of(op, width, a, b, c, 0));
    return nodes.size() - 1;
  }

  private void join(int sink, int source) {
    nodes.set(sink, Cell.of(Op.COPY, nodes.get(sink).width(), source, Cell.NONE, Cell.NONE, 0));
  }

  /** Fills in the net of each node, and gives the node of each net. */
  private int[] order(int[] nets) {
    Arrays.fill(nets, UNSEEN);
    int[] order = new int[nets.length];
    int[] stack = new int[nets.length];
    int count = 0;
    for (int root = 0; root < nets.length; root++) {
      int height = 0;
      if (nets[root] == UNSEEN) {
        stack[height++] = root;
      }
      while (height > 0) {
        int node = stack[height - 1];
        nets[node] = OPEN;
        Cell cell = nodes.get(node);
        int awaited = awaitedOperand(cell, nets);
        if (awaited == Cell.NONE) {
          height--;
          if (cell.op() == Op.COPY) {
            nets[node] = nets[cell.a()];
          } else {
            order[count] = node;
            nets[node] = count++;
          }
        } else if (nets[awaited] == OPEN) {
          throw loop(stack, height, awaited);
        } else {
          stack[height++] = awaited;
        }
      }
    }
    return Arrays.copyOf(order, count);
  }

  private static int awaitedOperand(Cell cell, int[] nets) {
    if (!cell.op().isState()) {
      for (int operand : cell.operands()) {
        if (nets[operand] < 0) {
          return operand;
        }
      }
    }
    return Cell.NONE;
  }

  /** Names the loop that runs from the top of the stack down to {@code last}. */
  private MalformedNetlistException loop(int[] stack, int height, int last) {
    var names = new StringJoiner(" -> ", "combinational loop: ", "");
    int[] bases = placed.stream().mapToInt(Placed::base).toArray();
    int node;
    do {
      node = stack[--height];
      int found = Arrays.binarySearch(bases, node);
      int index = found >= 0 ? found : -found - 2;
      while (index + 1 < bases.length && bases[index + 1] == node) {
        index++;
      }
      Placed at = placed.get(index);
      Cell cell = at.module.cell(node - at.base);
      if (cell.isNamed()) {
        names.add(at.path + cell.name());
      }
    } while (node != last);
    return new MalformedNetlistException(top.name(), names.toString());
  }

  private static int moved(int wire, int base) {
    return wire == Cell.NONE ? Cell.NONE : base + wire;
  }

  private static int netOf(int node, int[] nets) {
    return node == Cell.NONE ? Cell.NONE : nets[node];
  }
}
