package lidc.verilog.system;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Namespace;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.VerilogNames;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.Pin;
import lidc.ir.ports.SystemPorts;
import lidc.ir.system.Clock;
import lidc.ir.system.Network;
import lidc.verilog.link.Crossing;
import lidc.verilog.link.ResetSynchroniser;

/** What a system's top module has under any control: its ports, its clocks and their resets. */
public final class SystemFrame {
  private final ModuleBuilder m;
  private final SystemPorts ports;
  private final Map<Clock, Crossing.Domain> domains = new HashMap<>();
  private final Map<Pin, Wire> inputs = new HashMap<>();
  private final Map<Pin, ForwardWire> outputs = new HashMap<>();
  private final Namespace names = new Namespace();

  public SystemFrame(Network network, SystemPorts ports) {
    this.ports = ports;
    m =
        new ModuleBuilder(
            ports.moduleName(), "The system " + network.name() + ", compiled by lidc.");
    for (Pin pin : ports.pins()) {
      names.claim(pin.name());
      if (pin.isInput()) {
        inputs.put(pin, m.input(pin.name(), pin.width()));
      } else {
        ForwardWire wire = m.wire(pin.name() + "_out", pin.width());
        outputs.put(pin, wire);
        m.output(pin.name(), wire);
      }
    }
    for (int i = 0; i < ports.clocks().size(); i++) {
      Clock clock = network.clocks().get(i);
      Wire edge = input(ports.clocks().get(i));
      InstancePorts synchroniser =
          m.instance(claim("reset_" + clock.name()), ResetSynchroniser.module())
              .clockedBy(edge, m.reset());
      domains.put(clock, new Crossing.Domain(edge, synchroniser.output(ResetSynchroniser.OUTPUT)));
    }
  }

  public ModuleBuilder module() {
    return m;
  }

  /** A name of its own for a station or a connection. */
  public String claim(String path) {
    return names.claim(VerilogNames.legal(SystemPorts.identifier(path.replace("->", "_to_"))));
  }

  public InstancePorts instance(String name, NetModule module, Clock clock) {
    InstancePorts instance = m.instance(name, module);
    return domains.isEmpty()
        ? instance
        : instance.clockedBy(domain(clock).clock(), domain(clock).reset());
  }

  /** Only in a system with several clocks. */
  public Crossing.Domain domain(Clock clock) {
    return requireNonNull(domains.get(clock));
  }

  public SystemPorts.StreamPins pinsOf(Network.Terminal terminal) {
    return ports.streams().stream()
        .filter(pins -> pins.terminal().equals(terminal))
        .findFirst()
        .orElseThrow();
  }

  public Wire input(Pin pin) {
    return requireNonNull(inputs.get(pin));
  }

  public void drive(Pin pin, Wire value) {
    requireNonNull(outputs.get(pin)).drive(value);
  }

  /** A valid or a ready, which is low for as long as its clock's registers are in reset. */
  public Wire outOfReset(Wire handshake, Clock clock) {
    return handshake.and(
        (domains.isEmpty() ? m.reset() : m.reset().or(domain(clock).reset())).not());
  }
}
