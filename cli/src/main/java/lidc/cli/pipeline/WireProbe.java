package lidc.cli.pipeline;

import java.util.function.ToLongFunction;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.sim.deadlock.WaitChain;
import lidc.sim.port.DeadlockReport;
import lidc.verilog.top.TopModule;
import lidc.verilog.unit.Calls;
import lidc.verilog.unit.Schematic;

/** Reads a circuit's channels off the wires of its running netlist. */
public record WireProbe(TopModule netlist, ToLongFunction<String> peek) implements WaitChain.Probe {
  /** What explains a deadlock of {@code circuit} from the wires of its netlist. */
  public static DeadlockReport reporter(Circuit circuit, TopModule netlist) {
    return peek -> WaitChain.explain(circuit, new WireProbe(netlist, peek));
  }

  @Override
  public boolean isValid(Channel channel) {
    return channel.isConstant() || read(channel, Schematic.VALID) != 0;
  }

  @Override
  public boolean isReady(Channel channel) {
    return channel.isConstant() || read(channel, Schematic.READY) != 0;
  }

  @Override
  public long data(Channel channel) {
    return read(channel, Schematic.DATA);
  }

  @Override
  public boolean isRunning(Node call) {
    return peek.applyAsLong(netlist.nameOf(call) + "." + Calls.RUNNING) != 0;
  }

  @Override
  public boolean hasHandshakes(Node node) {
    return TopModule.hasHandshakes(node);
  }

  @Override
  public boolean hasCrossed(Channel border) {
    return read(border, hasHandshakes(border.use().node()) ? "_taken" : "_received") != 0;
  }

  private long read(Channel channel, String wire) {
    return peek.applyAsLong(netlist.nameOf(channel) + wire);
  }
}
