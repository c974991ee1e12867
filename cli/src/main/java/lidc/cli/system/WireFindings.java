package lidc.cli.system;

import java.util.ArrayList;
import java.util.Locale;
import java.util.Set;
import lidc.analysis.system.QueueSizing;
import lidc.analysis.system.WireSlack;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import lidc.ir.system.Connection;
import lidc.ir.system.Network;
import lidc.ir.system.Stages;
import org.apache.commons.math3.fraction.BigFraction;

/** Each wire of a system: its repeaters, its queue, and how far it may grow. */
public final class WireFindings {
  private WireFindings() {}

  public static void add(Findings findings, SystemDesign design, boolean withSlack) {
    Network network = design.network();
    var channels = new ArrayList<Json>();
    var queues = new Json();
    var slack = new Json();
    findings.line("wires:");
    for (int i = 0; i < network.connections().size(); i++) {
      Connection wire = network.connections().get(i);
      Json json = json(network, wire);
      String line =
          "  "
              + wire.name()
              + ": "
              + wire.repeaters()
              + " "
              + (wire.style() == Connection.Style.RELAY
                  ? "relay stations"
                  : "repeaters, " + style(wire))
              + (network.crossesClocks(wire) ? ", a crossing" : "")
              + ", queue "
              + wire.queue()
              + ", storage "
              + Stages.storage(network, wire);
      if (withSlack) {
        BigFraction period = design.sized().period();
        long asBuilt = WireSlack.of(design.model(), network, period, i, Set.of());
        long resized =
            WireSlack.of(design.model(), network, period, i, design.sizing().sizedQueues());
        json.with("slack", shown(asBuilt)).with("slack_with_resizing", shown(resized));
        slack.with(wire.name(), shown(asBuilt));
        line +=
            "; "
                + (resized == 0
                    ? "may not grow"
                    : "may grow by "
                        + words(asBuilt)
                        + (resized > asBuilt
                            ? ", or by " + words(resized) + " with larger queues"
                            : ""));
      }
      findings.line(line);
      channels.add(json);
      queues.with(wire.name(), wire.queue());
    }
    QueueSizing.Sized sized = design.sized();
    boolean minimal = design.settings().buffers().exact() && sized.slots() == sized.leastSlots();
    long storage =
        network.connections().stream().mapToLong(wire -> Stages.storage(network, wire)).sum();
    findings.line(
        "storage: "
            + storage
            + " tokens; the queues that lidc sized have "
            + sized.slots()
            + " slots ("
            + (minimal ? "exact minimum" : "bound; at least " + sized.leastSlots() + " are needed")
            + ")");
    findings
        .json()
        .with("channels", channels)
        .with("storage", storage)
        .with("buffers", queues)
        .with("total_slots", sized.slots())
        .with("least_slots", sized.leastSlots())
        .with("minimal", minimal);
    if (withSlack) {
      findings.json().with("slack", slack);
    }
  }

  static Json json(Network network, Connection wire) {
    return LoopReport.located(wire.location())
        .with("name", wire.name())
        .with("kind", style(wire))
        .with("repeaters", wire.repeaters())
        .with("queue", wire.queue())
        .with("slots", Stages.storage(network, wire))
        .with("width", network.source(wire).width())
        .with("tokens", wire.tokens().size())
        .with("crossing", network.crossesClocks(wire));
  }

  private static String style(Connection wire) {
    return wire.style().name().toLowerCase(Locale.ROOT).replace("_", "");
  }

  private static String shown(long stations) {
    return stations == WireSlack.PLENTY ? "inf" : Long.toString(stations);
  }

  private static String words(long stations) {
    return stations == WireSlack.PLENTY ? "any length" : Long.toString(stations);
  }
}
