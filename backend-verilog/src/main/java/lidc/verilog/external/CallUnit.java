package lidc.verilog.external;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.ExternalBlock;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Wire;
import lidc.ir.system.Block;
import lidc.ir.system.Contract;
import lidc.ir.system.StreamPort;
import lidc.verilog.core.Core;
import lidc.verilog.system.CreditWrapper;
import lidc.verilog.unit.Buffers;
import lidc.verilog.unit.Schematic;

/**
 * Gives a block the channels of an {@link ExternalBlock}. Parameters are its inputs in order, cut
 * to their widths, and the result is its one output, extended as the port's sign says. No path
 * leads from a channel into or out of a user's module without a register.
 */
public final class CallUnit {
  private static final int RELAY_STATION = 2;

  private final Block block;
  private final ModuleBuilder m;
  private final Wire offered;
  private final ForwardWire starts;
  private final Wire resultReady;
  private final List<Wire> tokens = new ArrayList<>();
  private final int resultWidth;
  private final ExternalBlock.Timing timing;
  private final NetModule module;

  /** All ports must have rate 1, and none may be wider than its place in the function. */
  public CallUnit(Block block, Core core, List<Integer> arguments, int resultWidth) {
    this.block = block;
    this.resultWidth = resultWidth;
    m = new ModuleBuilder(block.name() + "_call", "Calls the block " + block.name() + ".");
    starts = m.wire("starts", 1);
    var valids = new ArrayList<Wire>();
    input(ExternalBlock.TRIGGER, 0, valids);
    for (int i = 0; i < arguments.size(); i++) {
      Wire argument = input(ExternalBlock.argument(i), arguments.get(i), valids);
      tokens.add(argument.low(block.inputs().get(i).width()));
    }
    offered = m.allOf(valids);
    resultReady = m.input(ExternalBlock.RESULT + Schematic.READY, 1);
    timing = connect(core);
    module = m.build();
  }

  public NetModule module() {
    return module;
  }

  public ExternalBlock.Timing timing() {
    return timing;
  }

  private Wire input(String channel, int width, List<Wire> valids) {
    valids.add(m.input(channel + Schematic.VALID, 1));
    m.output(channel + Schematic.READY, starts);
    return m.input(channel + Schematic.DATA, width);
  }

  private void output(Wire valid, Wire token) {
    m.output(ExternalBlock.RESULT + Schematic.VALID, valid);
    m.output(
        ExternalBlock.RESULT + Schematic.DATA,
        result().signed() ? token.sext(resultWidth) : token.zext(resultWidth));
  }

  private StreamPort result() {
    return block.outputs().get(0);
  }

  private ExternalBlock.Timing connect(Core core) {
    if (core instanceof Core.Handshaking handshaking) {
      connectChannels(handshaking.module());
      int latency = handshaking.latency() + 2;
      int interval = handshaking.interval();
      return new ExternalBlock.Timing(latency, interval, latency / interval + 1, false);
    }
    if (core instanceof Core.Called called) {
      connectCalls(called.module());
      int latency = called.latency();
      return new ExternalBlock.Timing(latency, latency + 1, 1, called.variation().isEmpty());
    }
    Core.FreeRunning scheduled = ScheduledCall.of(core);
    Contract contract = scheduled.contract();
    int depth = CreditWrapper.depth(contract, 1, 1);
    connectCalls(CreditWrapper.of(scheduled, depth));
    return new ExternalBlock.Timing(contract.latency() + 1, contract.interval(), depth, true);
  }

  private void connectCalls(NetModule called) {
    InstancePorts core = m.instance("core", called);
    starts.drive(offered.and(core.output(Core.CAN_START)));
    core.connect(Core.START, starts);
    for (int i = 0; i < tokens.size(); i++) {
      core.connect(Core.input(block.inputs().get(i), 0), tokens.get(i));
    }
    core.connect(Core.RELEASE, core.output(Core.DONE).and(resultReady));
    output(core.output(Core.DONE), core.output(Core.output(result(), 0)));
  }

  /** Each port has a relay station, so the module may take its inputs in any order. */
  private void connectChannels(NetModule handshaking) {
    InstancePorts core = m.instance("core", handshaking);
    var conditions = new ArrayList<>(List.of(offered));
    for (int i = 0; i < tokens.size(); i++) {
      String port = block.inputs().get(i).name();
      var relay = new Relay(port, starts, tokens.get(i), core.output(port + Schematic.READY));
      core.connect(port + Schematic.VALID, relay.valid.and(m.reset().not()));
      core.connect(port + Schematic.DATA, relay.data);
      conditions.add(relay.hasRoom);
    }
    starts.drive(m.allOf(conditions));
    String port = result().name();
    var relay =
        new Relay(
            port,
            core.output(port + Schematic.VALID),
            core.output(port + Schematic.DATA),
            resultReady);
    core.connect(port + Schematic.READY, relay.hasRoom.and(m.reset().not()));
    output(relay.valid, relay.data);
  }

  /** A relay station, and the three signals that it drives. */
  private final class Relay {
    final Wire hasRoom;
    final Wire valid;
    final Wire data;

    Relay(String name, Wire arrives, Wire token, Wire taken) {
      Schematic buffer =
          Buffers.buffer(new Unit.Buffer(token.width(), Unit.Cut.BOTH, RELAY_STATION));
      String in = buffer.inputs().get(0);
      String out = buffer.outputs().get(0);
      InstancePorts station =
          m.instance(name + "_relay", buffer.module())
              .connect(in + Schematic.VALID, arrives)
              .connect(in + Schematic.DATA, token)
              .connect(out + Schematic.READY, taken);
      hasRoom = station.output(in + Schematic.READY);
      valid = station.output(out + Schematic.VALID);
      data = station.output(out + Schematic.DATA);
    }
  }
}
