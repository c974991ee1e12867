package lidc.verilog.bus;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import lidc.ir.bus.BusChannel;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.Pin;
import lidc.ir.ports.Pinout;

/** The ports of the top module, declared in the order of their map and driven later. */
final class BusPins {
  private final ModuleBuilder m;
  private final Map<Pin, Wire> inputs = new HashMap<>();
  private final Map<Pin, ForwardWire> outputs = new HashMap<>();

  BusPins(ModuleBuilder m, Pinout pinout) {
    this.m = m;
    for (Pin pin : pinout.pins()) {
      if (pin.isInput()) {
        inputs.put(pin, m.input(pin.name(), pin.width()));
      } else {
        ForwardWire wire = m.wire("to_" + pin.name(), pin.width());
        outputs.put(pin, wire);
        m.output(pin.name(), wire);
      }
    }
  }

  Wire input(Pin pin) {
    return requireNonNull(inputs.get(pin));
  }

  void drive(Pin pin, Wire source) {
    requireNonNull(outputs.get(pin)).drive(source.zext(pin.width()));
  }

  void tie(Pin pin, long value) {
    drive(pin, m.constant(pin.width(), value));
  }

  /** Drives a pin that is 0 during reset. */
  void driveControl(Pin pin, Wire source) {
    drive(pin, source.and(m.reset().not().replicate(source.width())));
  }

  /** Drives our valid or ready of a channel, and gives the wire that is high at a transfer. */
  Wire handshake(BusChannel channel, Wire ours) {
    boolean receives = channel.valid().isInput();
    driveControl(receives ? channel.ready() : channel.valid(), ours);
    return ours.and(input(receives ? channel.valid() : channel.ready()));
  }

  /** Drives the outputs of a channel that is never used. */
  void silence(BusChannel channel) {
    channel.pins().stream().filter(pin -> !pin.isInput()).forEach(pin -> tie(pin, 0));
  }
}
