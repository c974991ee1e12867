package lidc.verilog.system;

import java.util.ArrayList;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.SystemPorts;
import lidc.ir.system.Block;
import lidc.ir.system.StreamPort;
import lidc.verilog.core.Core;
import lidc.verilog.unit.Schematic;

/**
 * Makes a block patient, after Carloni: it moves only when every token that it needs has come and
 * every one that it gives has room. Its input queues and output registers are the two ends of its
 * links, so an output's valid is high only in the cycle in which the token goes.
 */
public final class Shell {
  public static final String FIRE = "fire";

  private Shell() {}

  /**
   * A module with {@code x_valid}, {@code x_ready} and {@code x_data} for each {@link #channel}.
   */
  public static NetModule of(Block block, Core core) {
    var m =
        new ModuleBuilder(
            block.name() + "_shell",
            "Runs " + block.name() + " when its tokens have come and its results have room.");
    if (core instanceof Core.Handshaking) {
      passThrough(m, block, core.module());
      return m.build();
    }
    Stepper stepper = Stepper.of(block, core);
    InstancePorts inner = m.instance("block", stepper.module());
    Wire hasTokens =
        m.allOf(
            block.inputs().stream()
                .map(
                    port ->
                        m.input(channel(port, true) + Schematic.VALID, 1)
                            .or(inner.output(Stepper.due(port, true)).not()))
                .toList());
    Wire hasRoom =
        m.allOf(
            block.outputs().stream()
                .map(
                    port ->
                        m.input(channel(port, false) + Schematic.READY, 1)
                            .or(inner.output(Stepper.due(port, false)).not()))
                .toList());
    boolean atOnce = stepper.firing().latency() == 0;
    Wire take = hasTokens.and(atOnce ? hasRoom : inner.output(Stepper.CAN_TAKE));
    Wire give = atOnce ? take : hasRoom.and(inner.output(Stepper.CAN_GIVE));
    inner.connect(Stepper.TAKE, take);
    if (!atOnce) {
      inner.connect(Stepper.GIVE, give);
    }
    m.output(FIRE, take);
    for (StreamPort port : block.inputs()) {
      inner.connect(
          Stepper.word(port, true), m.input(channel(port, true) + Schematic.DATA, port.width()));
      m.output(
          channel(port, true) + Schematic.READY, take.and(inner.output(Stepper.due(port, true))));
    }
    for (StreamPort port : block.outputs()) {
      m.output(
          channel(port, false) + Schematic.VALID, give.and(inner.output(Stepper.due(port, false))));
      m.output(channel(port, false) + Schematic.DATA, inner.output(Stepper.word(port, false)));
    }
    return m.build();
  }

  /** An input and an output of a C function may have one name. */
  public static String channel(StreamPort port, boolean isInput) {
    return (isInput ? "in_" : "out_") + SystemPorts.identifier(port.name());
  }

  private static void passThrough(ModuleBuilder m, Block block, NetModule module) {
    InstancePorts inner = m.instance("block", module);
    var moves = new ArrayList<Wire>();
    for (StreamPort port : block.inputs()) {
      String own = channel(port, true);
      Wire valid = m.input(own + Schematic.VALID, 1);
      inner
          .connect(port.name() + Schematic.VALID, valid)
          .connect(port.name() + Schematic.DATA, m.input(own + Schematic.DATA, port.width()));
      m.output(own + Schematic.READY, inner.output(port.name() + Schematic.READY));
      moves.add(valid.and(inner.output(port.name() + Schematic.READY)));
    }
    for (StreamPort port : block.outputs()) {
      String own = channel(port, false);
      Wire ready = m.input(own + Schematic.READY, 1);
      inner.connect(port.name() + Schematic.READY, ready);
      m.output(own + Schematic.VALID, ready.and(inner.output(port.name() + Schematic.VALID)));
      m.output(own + Schematic.DATA, inner.output(port.name() + Schematic.DATA));
    }
    m.output(FIRE, m.anyOf(moves));
  }
}
