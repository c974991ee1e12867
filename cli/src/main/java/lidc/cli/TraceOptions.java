package lidc.cli;

import java.io.Writer;
import java.util.List;
import java.util.function.ToIntFunction;
import lidc.cli.output.OutputFiles;
import lidc.cli.pipeline.Design;
import lidc.cli.system.SystemDesign;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Node;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;
import lidc.ir.ports.PortRoles;
import lidc.ir.system.Clock;
import lidc.ir.system.Network;
import lidc.ir.system.StreamPort;
import lidc.sim.netlist.Simulator;
import lidc.sim.trace.TraceWriter;
import lidc.sim.trace.TracedChannel;
import lidc.sim.trace.TracedChannel.Kind;
import lidc.verilog.system.Shell;
import lidc.verilog.top.TopModule;
import lidc.verilog.unit.Schematic;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The trace of a run, and the channels that it holds. */
final class TraceOptions {
  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Write each channel's transfers, for equiv.")
  @Nullable String file;

  @Option(names = "--trace-inner", description = "For C: also those inside its elastic loops.")
  boolean hasInner;

  void check(boolean hasBus) {
    UsageException.require(!OutputFiles.STANDARD_OUTPUT.equals(file), "--trace takes a file");
    UsageException.require(file != null || !hasInner, "--trace-inner needs --trace");
    UsageException.require(file == null || !hasBus, "a bus has --bus-trace in place of --trace");
  }

  TraceWriter start(Design design, Simulator simulator, Writer out) {
    var trace = new TraceWriter(out);
    watchPorts(trace, simulator, channel -> Cell.NONE);
    for (Node node : hasInner ? design.circuit().nodes() : List.<Node>of()) {
      for (Channel channel : TopModule.hasHandshakes(node) ? node.outputs() : List.<Channel>of()) {
        if (!channel.isConstant()) {
          String name = design.netlist().nameOf(channel);
          watchInner(trace, name, simulator.netlist().scopes().get(0), name, Cell.NONE);
        }
      }
    }
    return trace;
  }

  /** Inside a system, a channel is named for the input that it ends at. */
  TraceWriter start(SystemDesign design, Simulator simulator, Writer out) {
    var trace = new TraceWriter(out);
    Network network = design.network();
    ToIntFunction<Clock> clocks =
        clock ->
            design.ports().clocks().isEmpty()
                ? Cell.NONE
                : simulator.net(
                    design.ports().clocks().get(network.clocks().indexOf(clock)).name());
    watchPorts(
        trace,
        simulator,
        channel ->
            design.ports().streams().stream()
                .filter(pins -> pins.valid().name().equals(channel.valid()))
                .mapToInt(pins -> clocks.applyAsInt(pins.terminal().clock()))
                .findFirst()
                .orElse(Cell.NONE));
    List<FlatNetlist.Scope> shells =
        simulator.netlist().scopes().stream()
            .filter(scope -> scope.depth() == 1 && scope.module().portOrder().contains(Shell.FIRE))
            .toList();
    for (int i = 0; design.control() == null && i < shells.size(); i++) {
      Network.Part part = network.parts().get(i);
      for (StreamPort port : part.inputs()) {
        String name = part.name() + "." + port.name();
        watchInner(
            trace, name, shells.get(i), Shell.channel(port, true), clocks.applyAsInt(part.clock()));
      }
    }
    return trace;
  }

  private static void watchPorts(
      TraceWriter trace, Simulator simulator, ToIntFunction<PortRoles.Channel> clocks) {
    NetModule top = simulator.netlist().scopes().get(0).module();
    for (PortRoles.Channel channel : PortRoles.of(top).channels()) {
      List<String> fields = channel.payload().stream().map(PortRoles.Field::name).toList();
      trace.watch(
          new TracedChannel(channel.name(), channel.isInput() ? Kind.IN : Kind.OUT, fields),
          new TraceWriter.Nets(
              clocks.applyAsInt(channel),
              simulator.net(channel.valid()),
              simulator.net(channel.ready()),
              fields.stream().map(simulator::net).toList()));
    }
  }

  /** A wire that has become a constant has no name, and is left out. */
  private static void watchInner(
      TraceWriter trace, String name, FlatNetlist.Scope scope, String stem, int clock) {
    int valid = scope.find(stem + Schematic.VALID);
    int ready = scope.find(stem + Schematic.READY);
    int data = scope.find(stem + Schematic.DATA);
    if (valid != Cell.NONE && ready != Cell.NONE) {
      boolean hasData = data != Cell.NONE;
      trace.watch(
          new TracedChannel(name, Kind.INNER, hasData ? List.of("data") : List.of()),
          new TraceWriter.Nets(clock, valid, ready, hasData ? List.of(data) : List.of()));
    }
  }
}
