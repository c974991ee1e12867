package lidc.verilog.bus;

import java.util.List;
import java.util.function.Function;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.ArrayPins;
import lidc.ir.ports.Pin;

/**
 * What the function asks of one bank of an array in a cycle.
 *
 * @param data each lane of a write; none for a read
 * @param strobes for each lane, if parts of an element are written
 */
record Access(Wire enable, Wire address, List<Wire> data, List<Wire> strobes) {
  /** The function's own pins. */
  static Access of(ArrayPins.Access pins, InstancePorts kernel) {
    Function<List<Pin>, List<Wire>> wires =
        some ->
            some.stream()
                .filter(pin -> !pin.isInput())
                .map(pin -> kernel.output(pin.name()))
                .toList();
    return new Access(
        kernel.output(pins.enable().name()),
        kernel.output(pins.address().name()),
        wires.apply(pins.data()),
        wires.apply(pins.strobes()));
  }

  Access when(Wire newEnable) {
    return new Access(newEnable, address, data, strobes);
  }

  /** The access of the last cycle in which {@code advance} was high. */
  Access delayed(ModuleBuilder m, String name, Wire advance) {
    Register enabled = m.register(name + "_enable", 1, 0);
    enabled.loadWhen(advance, enable);
    return withRegisters(m, name, advance, enabled);
  }

  /** The same, with an enable of the caller's. */
  Access withRegisters(ModuleBuilder m, String name, Wire advance, Wire newEnable) {
    return new Access(
        newEnable,
        Wiring.delayed(m, name + "_address", advance, address),
        data.stream().map(lane -> Wiring.delayed(m, name + "_data", advance, lane)).toList(),
        strobes.stream().map(lane -> Wiring.delayed(m, name + "_strobes", advance, lane)).toList());
  }

  /** This access if {@code select} is high, and else the other. */
  Access orElse(Wire select, Access other) {
    return new Access(
        select.mux(enable, other.enable),
        select.mux(address, other.address),
        Wiring.either(select, data, other.data),
        Wiring.either(select, strobes, other.strobes));
  }
}
