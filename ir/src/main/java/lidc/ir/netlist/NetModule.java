package lidc.ir.netlist;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import lidc.ir.format.Format;
import org.jspecify.annotations.Nullable;

/**
 * An immutable, verified module. A wire's number is its index in {@link #cells}, and every wire has
 * 1 to 64 bits. Only state and {@link Op#COPY} cells refer to later ones. Modules of the same name
 * and structure are equal, so a generator need not remember what it has built.
 */
public final class NetModule {
  private final String name;
  private final String description;
  private final List<Port> inputs;
  private final List<Port> outputs;
  private final List<String> portOrder;
  private final Set<String> emptyPorts;
  private final List<Cell> cells;
  private final List<Ram> rams;
  private final List<Instance> instances;
  private final List<Format> formats;
  private final List<Inlet> inlets;
  private final @Nullable ForeignModule foreign;
  private final boolean needsClock;
  private final boolean needsReset;
  private final int hash;

  NetModule(
      String name,
      String description,
      List<Port> inputs,
      List<Port> outputs,
      List<String> portOrder,
      Set<String> emptyPorts,
      List<Cell> cells,
      List<Ram> rams,
      List<Instance> instances,
      List<Format> formats,
      List<Inlet> inlets,
      @Nullable ForeignModule foreign) {
    this.name = name;
    this.description = description;
    this.inputs = List.copyOf(inputs);
    this.outputs = List.copyOf(outputs);
    this.portOrder = List.copyOf(portOrder);
    this.emptyPorts = Set.copyOf(emptyPorts);
    this.cells = List.copyOf(cells);
    this.rams = List.copyOf(rams);
    this.instances = List.copyOf(instances);
    this.formats = List.copyOf(formats);
    this.inlets = List.copyOf(inlets);
    this.foreign = foreign;
    needsClock = foreign == null ? usesClock() : !foreign.clock().isEmpty();
    needsReset = foreign == null ? usesReset() : !foreign.reset().isEmpty();
    hash = Objects.hash(name, inputs, outputs, cells, rams, instances);
  }

  public String name() {
    return name;
  }

  public String description() {
    return description;
  }

  public List<Port> inputs() {
    return inputs;
  }

  public List<Port> outputs() {
    return outputs;
  }

  /** The names of inputs and outputs together, as they were declared. */
  public List<String> portOrder() {
    return portOrder;
  }

  public List<Cell> cells() {
    return cells;
  }

  public Cell cell(int wire) {
    return cells.get(wire);
  }

  public List<Ram> rams() {
    return rams;
  }

  public List<Instance> instances() {
    return instances;
  }

  /** What the module prints if it is a {@link PrintCell}; any other has none. */
  public List<Format> formats() {
    return formats;
  }

  public List<Inlet> inlets() {
    return inlets;
  }

  /** The user's module that is printed in place of this one's contents, if there is one. */
  public @Nullable ForeignModule foreign() {
    return foreign;
  }

  /**
   * A module that is printed as an instance of {@code original}, and simulated as this one, which
   * must have exactly the netlist ports of its pins.
   */
  public NetModule standingFor(ForeignModule original, String newName, String newDescription) {
    Set<String> expected = new TreeSet<>();
    List<String> order = new ArrayList<>();
    for (ForeignModule.Pin pin : original.pins()) {
      order.addAll(pin.parts());
      pin.parts().forEach(part -> expected.add(signature(pin.isInput(), part, pin.partWidth())));
    }
    Set<String> found = new TreeSet<>();
    inputs.forEach(port -> found.add(signature(true, port.name(), port.width())));
    outputs.forEach(port -> found.add(signature(false, port.name(), port.width())));
    if (!found.equals(expected)) {
      throw new MalformedNetlistException(name, "its ports are " + found + ", not " + expected);
    }
    return new NetModule(
        newName,
        newDescription,
        inputs,
        outputs,
        order,
        emptyPorts,
        cells,
        rams,
        instances,
        formats,
        inlets,
        original);
  }

  NetModule withInstances(List<Instance> others) {
    return new NetModule(
        name,
        description,
        inputs,
        outputs,
        portOrder,
        emptyPorts,
        cells,
        rams,
        others,
        formats,
        inlets,
        foreign);
  }

  /** Whether anything inside runs on the implicit clock. */
  public boolean needsClock() {
    return needsClock;
  }

  public boolean needsReset() {
    return needsReset;
  }

  /** Whether a port of this name was declared with no bits, and so has vanished. */
  boolean isEmptyPort(String port) {
    return emptyPorts.contains(port);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof NetModule that
            && hash == that.hash
            && name.equals(that.name)
            && description.equals(that.description)
            && portOrder.equals(that.portOrder)
            && inputs.equals(that.inputs)
            && outputs.equals(that.outputs)
            && cells.equals(that.cells)
            && formats.equals(that.formats)
            && Objects.equals(foreign, that.foreign)
            && rams.equals(that.rams)
            && instances.equals(that.instances));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return name;
  }

  private boolean usesClock() {
    return !formats.isEmpty()
        || cells.stream().anyMatch(cell -> cell.op().isState())
        || rams.stream().anyMatch(Ram::isWritten)
        || instances.stream().anyMatch(each -> !each.hasOwnClock() && each.module().needsClock);
  }

  private boolean usesReset() {
    return cells.stream().anyMatch(NetModule::seesReset)
        || instances.stream().anyMatch(each -> !each.hasOwnReset() && each.module().needsReset);
  }

  private static String signature(boolean isInput, String port, int width) {
    return (isInput ? "input " : "output ") + port + ":" + width;
  }

  private static boolean seesReset(Cell cell) {
    return cell.op() == Op.RESET || (cell.op() == Op.REGISTER && cell.c() != Cell.NONE);
  }
}
