package lidc.cli.equiv;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.PortSlice;
import lidc.ir.netlist.Wire;

/** An instance of a top module, whose wide ports may be cut into slices in any way. */
final class Plug {
  private final ModuleBuilder m;
  private final InstancePorts instance;
  private final List<Port> inputs;
  private final Map<String, Map<PortSlice, Wire>> ports = new HashMap<>();

  Plug(ModuleBuilder m, String name, NetModule module) {
    this.m = m;
    instance = m.instance(name, module);
    inputs = module.inputs();
    for (Port port : module.outputs()) {
      drive(PortSlice.of(port.name(), port.width()), instance.output(port.name()));
    }
  }

  /** The slices of a port must come lowest first. */
  void drive(PortSlice bits, Wire value) {
    ports.computeIfAbsent(bits.port(), port -> new LinkedHashMap<>()).put(bits, value);
  }

  void drive(String port, Wire value) {
    drive(new PortSlice(port, 0, value.width()), value);
  }

  Wire bit(String port) {
    return read(new PortSlice(port, 0, 1));
  }

  Wire read(PortSlice wanted) {
    Wire bits = m.constant(0, 0);
    for (Map.Entry<PortSlice, Wire> slice :
        ports.getOrDefault(wanted.port(), Map.of()).entrySet()) {
      PortSlice has = slice.getKey();
      int low = Math.max(wanted.low(), has.low());
      int end = Math.min(wanted.end(), has.end());
      if (low < end) {
        bits = slice.getValue().slice(end - 1 - has.low(), low - has.low()).concat(bits);
      }
    }
    return bits;
  }

  /** Once every input has been driven. */
  void connect() {
    inputs.forEach(
        port -> instance.connect(port.name(), read(PortSlice.of(port.name(), port.width()))));
  }
}
