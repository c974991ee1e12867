package lidc.ir.netlist;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A whole design as primitive arrays, indexed by net. The nets are in evaluation order: only state
 * ({@link Op#isState}) has operands that come after it. Inner ports and copies are gone, so one net
 * may have many names, which the {@link #scopes} keep.
 */
public final class FlatNetlist {
  private final Op[] ops;
  private final int[] widths;
  private final int[] operands;
  private final long[] values;
  private final List<Ram> rams;
  private final List<Scope> scopes;

  /** The top module or one instance, with the net that each of its wires became. */
  public static final class Scope {
    private final String name;
    private final String path;
    private final int depth;
    private final NetModule module;
    private final int[] nets;

    Scope(String name, String path, int depth, NetModule module, int[] nets) {
      this.name = name;
      this.path = path;
      this.depth = depth;
      this.module = module;
      this.nets = nets;
    }

    /** The instance's name, or the top module's. */
    public String name() {
      return name;
    }

    /** What stands before the names in this scope: nothing at the top, else {@code "a.b."}. */
    public String path() {
      return path;
    }

    /** 0 for the top module. */
    public int depth() {
      return depth;
    }

    public NetModule module() {
      return module;
    }

    public int net(int wire) {
      return nets[wire];
    }

    /** The net of a port or named wire, or {@link Cell#NONE}. */
    public int find(String wireName) {
      for (Port port : module.outputs()) {
        if (port.name().equals(wireName)) {
          return nets[port.wire()];
        }
      }
      for (int wire = 0; wire < nets.length; wire++) {
        if (module.cell(wire).name().equals(wireName)) {
          return nets[wire];
        }
      }
      return Cell.NONE;
    }
  }

  FlatNetlist(
      Op[] ops, int[] widths, int[] operands, long[] values, List<Ram> rams, List<Scope> scopes) {
    this.ops = ops;
    this.widths = widths;
    this.operands = operands;
    this.values = values;
    this.rams = List.copyOf(rams);
    this.scopes = List.copyOf(scopes);
  }

  /**
   * Flattens a design. One step of it is an instant at which the implicit clock ticks, and each
   * other clock whose input is high.
   *
   * @throws MalformedNetlistException naming the wires of a combinational loop, if there is one
   */
  public static FlatNetlist of(NetModule top) {
    return new Flattener(top, true).flatten();
  }

  /** Flattens a design as if it had one clock, so that it has only the logic of the hardware. */
  public static FlatNetlist ofOneClock(NetModule top) {
    return new Flattener(top, false).flatten();
  }

  public int size() {
    return ops.length;
  }

  public Op op(int net) {
    return ops[net];
  }

  public int width(int net) {
    return widths[net];
  }

  /** Operand 0, 1 or 2 of a net, or {@link Cell#NONE}. */
  public int operand(int net, int index) {
    return operands[3 * net + index];
  }

  public int a(int net) {
    return operand(net, 0);
  }

  public int b(int net) {
    return operand(net, 1);
  }

  public int c(int net) {
    return operand(net, 2);
  }

  /** A constant's bits, a slice's lowest bit, or a read's index in {@link #rams}. */
  public long value(int net) {
    return values[net];
  }

  /** All RAMs, with hierarchical names, and nets at their write ports. */
  public List<Ram> rams() {
    return rams;
  }

  /** The top first, and each scope directly before those inside it. */
  public List<Scope> scopes() {
    return scopes;
  }

  /** The top module's inputs, each with its net. */
  public List<Port> inputs() {
    return flattened(scopes.get(0).module().inputs());
  }

  /** The top module's outputs, each with its net. */
  public List<Port> outputs() {
    return flattened(scopes.get(0).module().outputs());
  }

  /** Searches the whole design for the net of a hierarchical name, such as {@code fifo.count}. */
  public Optional<Integer> find(String path) {
    return scopes.stream()
        .filter(scope -> path.startsWith(scope.path()))
        .map(scope -> scope.find(path.substring(scope.path().length())))
        .filter(net -> net != Cell.NONE)
        .findFirst();
  }

  /** For each net, its hierarchical name in the scope that drives it, or else any; or nothing. */
  public List<String> names() {
    String[] names = new String[size()];
    Arrays.fill(names, "");
    for (Scope scope : scopes) {
      for (int wire = 0; wire < scope.nets.length; wire++) {
        Cell cell = scope.module.cell(wire);
        int net = scope.net(wire);
        if (cell.isNamed()
            && (names[net].isEmpty() || (cell.op() == ops[net] && cell.op() != Op.INPUT))) {
          names[net] = scope.path + cell.name();
        }
      }
      for (Port port : scope.module.outputs()) {
        if (names[scope.net(port.wire())].isEmpty()) {
          names[scope.net(port.wire())] = scope.path + port.name();
        }
      }
    }
    return List.of(names);
  }

  private List<Port> flattened(List<Port> ports) {
    Scope top = scopes.get(0);
    return ports.stream().map(p -> new Port(p.name(), p.width(), top.net(p.wire()))).toList();
  }
}
