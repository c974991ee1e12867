package lidc.verilog.top;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import lidc.ir.cdfg.Memory;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.PortSlice;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.ArrayPins;
import lidc.ir.ports.Pin;
import lidc.ir.ports.PortMap;

/** The top module's ports, declared in the order of their map and driven later. */
final class PortWires {
  private final ModuleBuilder m;
  private final PortMap map;
  private final Map<Pin, Wire> inputs = new HashMap<>();
  private final Map<Pin, ForwardWire> outputs = new HashMap<>();

  PortWires(ModuleBuilder m, PortMap map) {
    this.m = m;
    this.map = map;
    for (Pin pin : map.pins()) {
      if (pin.isInput()) {
        inputs.put(pin, m.input(pin.name(), pin.width()));
      } else {
        ForwardWire wire = m.wire(driverName(pin), pin.width());
        outputs.put(pin, wire);
        m.output(pin.name(), wire);
      }
    }
  }

  ArrayPins array(Memory memory) {
    return map.array(memory);
  }

  Wire input(Pin pin) {
    return requireNonNull(inputs.get(pin));
  }

  void drive(Pin pin, Wire source) {
    requireNonNull(outputs.get(pin)).drive(source);
  }

  /** Drives a valid, a ready or an enable, which is 0 during reset. */
  void driveControl(Pin pin, Wire source) {
    drive(pin, source.and(m.reset().not()));
  }

  private static String driverName(Pin pin) {
    PortSlice slice = pin.slice();
    return (slice.low() == 0 ? "to_" : "to" + slice.low() + "_") + slice.port();
  }
}
