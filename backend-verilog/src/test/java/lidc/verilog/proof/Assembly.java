package lidc.verilog.proof;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.verilog.unit.Schematic;

/** Joins modules for a proof, and makes some of their channels those of the whole. */
public final class Assembly {
  public final ModuleBuilder m = new ModuleBuilder("assembly");
  private final List<String> inputs = new ArrayList<>();
  private final List<String> outputs = new ArrayList<>();

  /** A wire that is unknown for ever. */
  public static Wire unknown(ModuleBuilder m, int width) {
    Register unknown = m.register("unknown", width);
    unknown.loadWhen(m.bit(false), unknown);
    return unknown;
  }

  public InstancePorts add(NetModule module) {
    return m.instance("part", module);
  }

  public InstancePorts add(Schematic unit) {
    return add(unit.module());
  }

  public void input(InstancePorts part, String channel, int width) {
    input(part, channel, channel + Schematic.DATA, width);
  }

  public void input(InstancePorts part, String channel, String data, int width) {
    String name = "in" + inputs.size();
    inputs.add(name);
    part.connect(channel + Schematic.VALID, m.input(name + Schematic.VALID, 1))
        .connect(data, m.input(name + Schematic.DATA, width));
    m.output(name + Schematic.READY, part.output(channel + Schematic.READY));
  }

  public void output(InstancePorts part, String channel) {
    output(part, channel, channel + Schematic.DATA);
  }

  public void output(InstancePorts part, String channel, String data) {
    part.connect(channel + Schematic.READY, m.input("out" + outputs.size() + Schematic.READY, 1));
    event(part.output(channel + Schematic.VALID), part.output(data));
  }

  /** An output that cannot be refused. */
  public void event(Wire happens, Wire data) {
    String name = "out" + outputs.size();
    outputs.add(name);
    m.output(name + Schematic.VALID, happens);
    m.output(name + Schematic.DATA, data);
  }

  public void join(InstancePorts from, String output, InstancePorts to, String input) {
    to.connect(input + Schematic.VALID, from.output(output + Schematic.VALID))
        .connect(input + Schematic.DATA, from.output(output + Schematic.DATA));
    from.connect(output + Schematic.READY, to.output(input + Schematic.READY));
  }

  public void source(InstancePorts part, String channel, int width, long bits) {
    part.connect(channel + Schematic.VALID, m.bit(true))
        .connect(channel + Schematic.DATA, m.constant(width, bits));
  }

  public void sink(InstancePorts part, String channel) {
    part.connect(channel + Schematic.READY, m.bit(true));
  }

  public Schematic build() {
    return new Schematic(m.build(), inputs, outputs);
  }
}
