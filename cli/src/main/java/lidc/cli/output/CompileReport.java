package lidc.cli.output;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import lidc.analysis.rate.LoopRate;
import lidc.cli.pipeline.Design;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import lidc.ir.ports.Pin;

/** The JSON document of {@code compile}. */
public final class CompileReport {
  private CompileReport() {}

  public static Json json(Design design, List<LoopRate> rates, TimingReport timing, Json area) {
    var control = new ControlReport(design);
    return Json.document()
        .with("top", design.top().name())
        .with("module", design.moduleName())
        .with("target", design.settings().target().name())
        .with("period_ns", design.settings().period() / 1000.0)
        .withAll(timing.json())
        .with("ports", ports(design))
        .with("interface", InterfaceReport.json(design.bus()))
        .with("loops", rates.stream().map(control::json).toList())
        .withAll(control.json())
        .with("buffers", buffers(design))
        .with("area", area);
  }

  private static List<Json> ports(Design design) {
    Stream<Pin> clockAndReset =
        Stream.of("clk", design.settings().reset().port())
            .map(name -> new Pin(name, Pin.Direction.IN, 1));
    Collection<Pin> pins =
        design.bus() == null ? design.ports().wholePorts().keySet() : design.pinout().pins();
    return json(Stream.concat(clockAndReset, pins.stream()));
  }

  public static List<Json> json(Stream<Pin> ports) {
    return ports
        .map(
            pin ->
                new Json()
                    .with("name", pin.name())
                    .with("direction", pin.isInput() ? "input" : "output")
                    .with("width", pin.width()))
        .toList();
  }

  private static List<Json> buffers(Design design) {
    var buffers = new ArrayList<Json>();
    for (Node node : design.circuit().nodes()) {
      if (node.unit() instanceof Unit.Buffer buffer && node.scope().control() == Control.ELASTIC) {
        buffers.add(
            LoopReport.located(node.location())
                .with("name", design.netlist().nameOf(node.output(0)))
                .with("kind", buffer.kind())
                .with("slots", buffer.slots())
                .with("width", buffer.width()));
      }
    }
    return buffers;
  }
}
