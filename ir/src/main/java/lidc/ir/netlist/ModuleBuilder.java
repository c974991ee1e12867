package lidc.ir.netlist;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.IntUnaryOperator;
import lidc.ir.format.Format;

/**
 * Builds one {@link NetModule}. Constants fold and equal operations are shared as they are made.
 * Whatever has no bits vanishes, so one generator serves channels with and without data.
 *
 * <p>Ports keep their names, which must differ. Any other name that is taken gets a number.
 */
public final class ModuleBuilder {
  private final String name;
  private String description = "";
  private final List<Cell> cells = new ArrayList<>();
  private final Map<Cell, Wire> shared = new HashMap<>();
  private final List<Port> inputs = new ArrayList<>();
  private final List<Port> outputs = new ArrayList<>();
  private final List<String> portOrder = new ArrayList<>();
  private final Set<String> emptyPorts = new HashSet<>();
  private final List<Inlet> inlets = new ArrayList<>();
  private final List<RamPorts> rams = new ArrayList<>();
  private final List<InstancePorts> instances = new ArrayList<>();

  public ModuleBuilder(String name) {
    this.name = name;
  }

  /** Starts a module with a one-line description, which is printed above it. */
  public ModuleBuilder(String name, String description) {
    this.name = name;
    this.description = description;
  }

  public void describe(String line) {
    description = line;
  }

  public Wire input(String port, int width) {
    Wire wire = add(Cell.source(Op.INPUT, width, 0).withName(port));
    declare(inputs, port, wire);
    return wire;
  }

  public void output(String port, Wire source) {
    requireOwn(source);
    declare(outputs, port, source);
  }

  /** The lowest {@code width} bits of {@code value}. */
  public Wire constant(int width, long value) {
    return share(Cell.source(Op.CONSTANT, width, value & Op.mask(width)));
  }

  public Wire bit(boolean value) {
    return constant(1, value ? 1 : 0);
  }

  /** True while reset is active. */
  public Wire reset() {
    return share(Cell.source(Op.RESET, 1, 0));
  }

  /** A wire that is driven later. */
  public ForwardWire wire(String wireName, int width) {
    return new ForwardWire(this, add(Cell.source(Op.COPY, width, 0).withName(wireName)).id, width);
  }

  /** A register that reset does not touch, and that powers up with any value. */
  public Register register(String registerName, int width) {
    return newRegister(registerName, width, Cell.NONE);
  }

  public Register register(String registerName, int width, long resetValue) {
    return newRegister(registerName, width, constant(width, resetValue).id);
  }

  /** A register that samples a signal of another clock, or the next stage after such a one. */
  public Register synchroniser(String registerName, int width, long resetValue) {
    Register register = register(registerName, width, resetValue);
    if (width > 0) {
      replace(register.id, register.cell().asSynchroniser());
    }
    return register;
  }

  /**
   * Ends a simulation with {@code message} in the cycle after one in which {@code fault} is high.
   */
  public void assertNever(String registerName, Wire fault, String message) {
    Register failed = register(registerName, 1, 0);
    failed.next(fault);
    replace(failed.id, failed.cell().asAssertion(message));
  }

  /** Declares an {@link Inlet}, whose wires must be in use. */
  public void inlet(Wire arrives, Wire level, long full) {
    inlets.add(new Inlet(arrives.id, level.id, full));
  }

  /** A RAM that powers up with any contents. */
  public RamPorts ram(String ramName, int width, int depth) {
    return newRam(ramName, width, depth, false, List.of());
  }

  /** A RAM that powers up with {@code contents}, followed by zeros. */
  public RamPorts ram(String ramName, int width, int depth, long[] contents) {
    int used = contents.length;
    while (used > 0 && contents[used - 1] == 0) {
      used--;
    }
    long mask = Op.mask(width);
    List<Long> words = Arrays.stream(contents, 0, used).mapToObj(word -> word & mask).toList();
    return newRam(ramName, width, depth, true, words);
  }

  public InstancePorts instance(String instanceName, NetModule module) {
    var instance = new InstancePorts(this, instances.size(), instanceName, module);
    instances.add(instance);
    return instance;
  }

  /** The AND of some wires, as a balanced tree; true if there are none. */
  public Wire allOf(List<? extends Wire> wires) {
    return wires.isEmpty() ? bit(true) : tree(wires, Wire::and);
  }

  /** The OR of some wires, as a balanced tree; false if there are none. */
  public Wire anyOf(List<? extends Wire> wires) {
    return wires.isEmpty() ? bit(false) : tree(wires, Wire::or);
  }

  /** Combines one or more wires, in their order, as a balanced tree. */
  public static Wire tree(List<? extends Wire> wires, BinaryOperator<Wire> combine) {
    if (wires.size() == 1) {
      return wires.get(0);
    }
    int half = (wires.size() + 1) / 2;
    Wire left = tree(wires.subList(0, half), combine);
    return combine.apply(left, tree(wires.subList(half, wires.size()), combine));
  }

  /** Repeats the logic of another module's cell on operands of this module. */
  public Wire copyOf(Cell cell, Wire... operands) {
    return operation(cell.op(), cell.width(), cell.value(), operands);
  }

  /** Drops the unnamed logic that nothing uses, and verifies the rest. */
  public NetModule build() {
    return build(List.of());
  }

  NetModule build(List<Format> formats) {
    int[] numbers = survivors();
    IntUnaryOperator number = wire -> wire == Cell.NONE ? Cell.NONE : numbers[wire];
    var names = new Namespace();
    portOrder.forEach(names::claim);
    List<Instance> builtInstances = new ArrayList<>();
    instances.forEach(each -> builtInstances.add(each.build(names.claim(each.name()), number)));
    List<Ram> builtRams = new ArrayList<>();
    for (RamPorts each : rams) {
      builtRams.add(each.ram().renumbered(names.claim(each.ram().name()), number));
    }
    List<Cell> builtCells = new ArrayList<>();
    for (int wire = 0; wire < numbers.length; wire++) {
      if (numbers[wire] != Cell.NONE) {
        Cell cell = cells.get(wire).renumbered(number);
        boolean settled = !cell.isNamed() || cell.op() == Op.INPUT;
        builtCells.add(settled ? cell : cell.withName(names.claim(cell.name())));
      }
    }
    var module =
        new NetModule(
            name,
            description,
            renumbered(inputs, number),
            renumbered(outputs, number),
            portOrder,
            emptyPorts,
            builtCells,
            builtRams,
            builtInstances,
            formats,
            inlets.stream()
                .map(in -> new Inlet(numbers[in.arrives()], numbers[in.level()], in.full()))
                .toList(),
            null);
    NetlistVerifier.verify(module);
    return module;
  }

  Cell cell(int wire) {
    return cells.get(wire);
  }

  Wire wireAt(int wire) {
    return new Wire(this, wire, cell(wire).width());
  }

  void replace(int wire, Cell cell) {
    cells.set(wire, cell);
  }

  Wire add(Cell cell) {
    if (cell.width() < 0 || cell.width() > Long.SIZE) {
      throw malformed("a wire has " + cell.width() + " bits");
    }
    if (cell.width() == 0) {
      return new Wire(this, Cell.NONE, 0);
    }
    cells.add(cell);
    return wireAt(cells.size() - 1);
  }

  Wire operation(Op op, int width, long value, Wire... operands) {
    int[] ids = {Cell.NONE, Cell.NONE, Cell.NONE};
    for (int i = 0; i < operands.length; i++) {
      requireOwn(operands[i]);
      ids[i] = operands[i].id;
    }
    Wire folded = width == 0 ? constant(0, 0) : Folding.fold(op, width, value, operands);
    return folded != null ? folded : share(Cell.of(op, width, ids[0], ids[1], ids[2], value));
  }

  Wire name(Wire wire, String wireName) {
    if (wire.cell().isNamed()) {
      return add(
          Cell.of(Op.COPY, wire.width(), wire.id, Cell.NONE, Cell.NONE, 0).withName(wireName));
    }
    replace(wire.id, wire.cell().withName(wireName));
    return wire;
  }

  /** Gives a forward wire or a register its driver. */
  void connect(Wire sink, Wire source, int enable) {
    if (sink.width() == 0) {
      requireWidth(source, 0, "a wire without bits");
      return;
    }
    Cell cell = sink.cell();
    requireWidth(source, cell.width(), cell.name());
    if (cell.a() != Cell.NONE) {
      throw malformed(cell.name() + " has two drivers");
    }
    replace(sink.id, cell.withOperands(source.id, enable, cell.c()));
  }

  void requireOwn(Wire wire) {
    require(wire.module == this, "a wire belongs to another module");
  }

  void requireWidth(Wire wire, int width, Object user) {
    requireOwn(wire);
    if (wire.width() != width) {
      throw malformed(user + " needs " + width + " bits, not " + wire.width());
    }
  }

  void require(boolean condition, String problem) {
    if (!condition) {
      throw malformed(problem);
    }
  }

  MalformedNetlistException malformed(String problem) {
    return new MalformedNetlistException(name, problem);
  }

  private Wire share(Cell cell) {
    return shared.computeIfAbsent(cell, this::add);
  }

  private void declare(List<Port> ports, String port, Wire wire) {
    if (wire.width() == 0) {
      emptyPorts.add(port);
    } else {
      ports.add(new Port(port, wire.width(), wire.id));
      portOrder.add(port);
    }
  }

  private Register newRegister(String registerName, int width, int resetValue) {
    Cell cell = Cell.of(Op.REGISTER, width, Cell.NONE, Cell.NONE, resetValue, 0);
    return new Register(this, add(cell.withName(registerName)).id, width);
  }

  private RamPorts newRam(
      String ramName, int width, int depth, boolean initialised, List<Long> contents) {
    var ram =
        new Ram(
            ramName,
            width,
            depth,
            initialised,
            contents,
            Cell.NONE,
            Cell.NONE,
            Cell.NONE,
            Ram.Hint.NONE);
    var ports = new RamPorts(this, rams.size(), ram);
    if (width > 0) {
      rams.add(ports);
    }
    return ports;
  }

  /** The new number of each cell that is named or used, and {@link Cell#NONE} for the others. */
  private int[] survivors() {
    boolean[] kept = new boolean[cells.size()];
    outputs.forEach(port -> kept[port.wire()] = true);
    instances.forEach(instance -> instance.usedWires().forEach(wire -> kept[wire] = true));
    rams.forEach(ram -> ram.ram().writeWires().forEach(wire -> kept[wire] = true));
    // Only named cells refer forward, so after them one backward sweep reaches everything.
    for (int wire = 0; wire < kept.length; wire++) {
      if (cell(wire).isNamed() || cell(wire).op() == Op.INSTANCE) {
        kept[wire] = true;
        keepOperands(wire, kept);
      }
    }
    for (int wire = kept.length - 1; wire >= 0; wire--) {
      if (kept[wire]) {
        keepOperands(wire, kept);
      }
    }
    int[] numbers = new int[kept.length];
    int count = 0;
    for (int wire = 0; wire < kept.length; wire++) {
      numbers[wire] = kept[wire] ? count++ : Cell.NONE;
    }
    return numbers;
  }

  private void keepOperands(int wire, boolean[] kept) {
    for (int operand : cell(wire).operands()) {
      kept[operand] = true;
    }
  }

  private static List<Port> renumbered(List<Port> ports, IntUnaryOperator number) {
    return ports.stream()
        .map(port -> new Port(port.name(), port.width(), number.applyAsInt(port.wire())))
        .toList();
  }
}
