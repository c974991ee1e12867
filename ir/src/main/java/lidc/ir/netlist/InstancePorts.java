package lidc.ir.netlist;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import lidc.ir.source.Location;

/**
 * An instance in a module under construction. Its outputs may be used at once; each input must be
 * connected exactly once, at any time. Ports of no bits may be used too, to no effect.
 */
public final class InstancePorts {
  private final ModuleBuilder outer;
  private final String name;
  private final NetModule inner;
  private final Map<String, Port> unconnected = new HashMap<>();
  private final Map<String, Wire> inputs = new HashMap<>();
  private final Map<String, Wire> outputs = new LinkedHashMap<>();
  private String comment = "";
  private Location location = Location.NONE;
  private int clock = Cell.NONE;
  private int reset = Cell.NONE;

  InstancePorts(ModuleBuilder outer, int index, String name, NetModule inner) {
    this.outer = outer;
    this.name = name;
    this.inner = inner;
    inner.inputs().forEach(port -> unconnected.put(port.name(), port));
    for (Port port : inner.outputs()) {
      outputs.put(port.name(), outer.add(Cell.source(Op.INSTANCE, port.width(), index)));
    }
  }

  /** Says what source the instance was made for, in reports and in a comment. */
  public InstancePorts at(Location source) {
    location = source;
    return comment("line " + source.line());
  }

  public InstancePorts comment(String text) {
    comment = text;
    return this;
  }

  /**
   * Gives the instance, and all inside it, another clock and reset than the outer module's.
   *
   * @param clockInput an input of the outer module. In a {@link FlatNetlist} it is high in the
   *     steps in which that clock has a rising edge.
   * @param activeReset high during reset
   */
  public InstancePorts clockedBy(Wire clockInput, Wire activeReset) {
    outer.requireWidth(clockInput, 1, "the clock of " + name);
    outer.requireWidth(activeReset, 1, "the reset of " + name);
    outer.require(clockInput.cell().op() == Op.INPUT, "the clock of " + name + " is no input");
    outer.require(clock == Cell.NONE, name + " has two clocks");
    clock = clockInput.id;
    reset = activeReset.id;
    return this;
  }

  /** Gives the instance another reset, high while active, on the outer module's clock. */
  public InstancePorts resetBy(Wire activeReset) {
    outer.requireWidth(activeReset, 1, "the reset of " + name);
    outer.require(reset == Cell.NONE, name + " has two resets");
    reset = activeReset.id;
    return this;
  }

  public InstancePorts connect(String input, Wire source) {
    String place = name + "." + input;
    if (inner.isEmptyPort(input)) {
      outer.requireWidth(source, 0, place);
      return this;
    }
    Port port = unconnected.remove(input);
    if (port == null) {
      throw outer.malformed(
          place + (inputs.containsKey(input) ? " has two drivers" : " is no input of " + inner));
    }
    outer.requireWidth(source, port.width(), place);
    inputs.put(input, source);
    return this;
  }

  public Wire output(String output) {
    Wire wire = inner.isEmptyPort(output) ? outer.constant(0, 0) : outputs.get(output);
    if (wire == null) {
      throw outer.malformed(name + "." + output + " is no output of " + inner);
    }
    return wire;
  }

  String name() {
    return name;
  }

  /** Every outer wire that the instance reads. */
  List<Integer> usedWires() {
    List<Integer> wires = inputWires();
    IntStream.of(clock, reset).filter(wire -> wire != Cell.NONE).forEach(wires::add);
    return wires;
  }

  private List<Integer> inputWires() {
    List<Integer> wires = new ArrayList<>();
    for (Port port : inner.inputs()) {
      Wire source = inputs.get(port.name());
      if (source == null) {
        throw outer.malformed(name + "." + port.name() + " has no driver");
      }
      wires.add(source.id);
    }
    return wires;
  }

  Instance build(String uniqueName, IntUnaryOperator number) {
    return new Instance(
        uniqueName,
        inner,
        comment,
        location,
        inputWires().stream().map(number::applyAsInt).toList(),
        outputs.values().stream().map(wire -> number.applyAsInt(wire.id)).toList(),
        number.applyAsInt(clock),
        number.applyAsInt(reset));
  }
}
