package lidc.cli.system;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.cli.output.CompileReport;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.ir.ports.Pin;
import lidc.ir.system.Connection;
import lidc.ir.system.Network;

/** The JSON document of {@code compile} for a system, and its graph for Graphviz. */
public final class SystemReport {
  private SystemReport() {}

  public static Json json(SystemDesign design, Json area) {
    Network network = design.network();
    Stream<Pin> implicit =
        Stream.of("clk", design.settings().reset().port())
            .skip(design.ports().clocks().isEmpty() ? 0 : 1)
            .map(name -> new Pin(name, Pin.Direction.IN, 1));
    Json json =
        Json.document()
            .with("top", network.name())
            .with("module", design.ports().moduleName())
            .with("target", design.settings().target().name())
            .with("period_ns", network.clocks().get(0).period() / 1000.0)
            .with(
                "ports",
                CompileReport.json(Stream.concat(implicit, design.ports().pins().stream())))
            .with("loops", List.of())
            .with(
                "buffers",
                network.connections().stream()
                    .map(wire -> WireFindings.json(network, wire))
                    .toList())
            .with("area", area);
    StaticControl control = design.control();
    if (control != null) {
      DataSheet.add(new Findings(json), design, control);
      json.with(
          "buffers",
          IntStream.range(0, network.connections().size())
              .mapToObj(wire -> DataSheet.json(control.timetable(), wire))
              .toList());
    }
    return json;
  }

  public static String dot(Network network) {
    var text = new StringBuilder("digraph \"" + network.name() + "\" {\n");
    for (Network.Station station : network.stations()) {
      text.append(
          "  \""
              + station.name()
              + "\""
              + (station instanceof Network.Part part
                  ? " [shape=box, label=\"" + part.name() + "\\n" + part.block().name() + "\"]"
                  : "")
              + ";\n");
    }
    for (Connection wire : network.connections()) {
      text.append(
          "  \""
              + network.station(wire.from().station()).name()
              + "\" -> \""
              + network.station(wire.to().station()).name()
              + "\" [label=\"latency "
              + wire.repeaters()
              + ", queue "
              + wire.queue()
              + (wire.tokens().isEmpty() ? "" : ", tokens " + wire.tokens().size())
              + "\""
              + (network.crossesClocks(wire) ? ", style=dashed" : "")
              + "];\n");
    }
    return text.append("}\n").toString();
  }
}
