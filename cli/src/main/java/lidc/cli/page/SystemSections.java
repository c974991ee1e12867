package lidc.cli.page;

import java.util.*;
import java.util.function.IntFunction;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.system.DataSheet;
import lidc.cli.system.RateFindings;
import lidc.cli.system.StaticControl;
import lidc.cli.system.SystemDesign;
import lidc.cli.system.SystemPipeline;
import lidc.cli.system.WordFindings;
import lidc.ir.system.Connection;
import lidc.ir.system.Network;
import lidc.ir.system.Stages;

/** What the page says of a system. Each channel is drawn through a box that tells of its slots. */
public final class SystemSections {
  private SystemSections() {}

  public static void add(Page page, SystemDesign design) {
    Network network = design.network();
    StaticControl control = design.control();
    page.addArea(design.netlist().module(), design.settings().target());
    page.fact("control", control == null ? "elastic" : "static", "");
    draw(
        page,
        network,
        wire ->
            control == null
                ? count(Stages.storage(network, network.connections().get(wire)), "slot")
                : count(control.timetable().lane(wire).registers(), "register"));

    boolean isExact = design.model().doubt(network).isEmpty() && network.clocks().size() == 1;
    var words =
        new Findings(
            new Json().with("accuracy", isExact || control != null ? Page.EXACT : Page.ESTIMATE));
    if (control == null) {
      WordFindings.add(words, design);
    } else {
      DataSheet.addSchedule(words, control.timetable());
    }
    var rate = new Json().with("label", network.name()).with("words", words.json());
    rate.withAll(page.sources.json(RateFindings.remark(design, rate)));
    page.document.with("rates", List.of(rate));
  }

  /** A system that can never run has a graph, and the cycle that stops it. */
  public static void add(Page page, SystemPipeline.Deadlock dead) {
    draw(page, dead.network(), wire -> "");
    page.document.with(
        "rates",
        List.of(
            new Json()
                .with("label", dead.network().name())
                .withAll(dead.document())
                .withAll(page.sources.json(dead.diagnostic()))));
  }

  private static void draw(Page page, Network network, IntFunction<String> storage) {
    var boxes = new ArrayList<>(network.stations().stream().map(SystemSections::box).toList());
    var links = new ArrayList<Drawing.Link>();
    for (int i = 0; i < network.connections().size(); i++) {
      Connection wire = network.connections().get(i);
      int middle = boxes.size();
      boolean returns = !wire.tokens().isEmpty();
      links.add(
          new Drawing.Link(wire.name(), wire.from().station(), middle, Drawing.Load.DATA, returns));
      links.add(
          new Drawing.Link(wire.name(), middle, wire.to().station(), Drawing.Load.DATA, false));
      boxes.add(box(network, wire, storage.apply(i)));
    }
    page.document.with("title", network.name()).with("subject", "system");
    page.draw(
        new Drawing(
            List.of(new Drawing.Region(Drawing.NO_REGION, network.name(), "", network.location())),
            boxes,
            links));
  }

  private static Drawing.Box box(Network.Station station) {
    return new Drawing.Box(
        station.name(),
        station.name(),
        station instanceof Network.Part part ? part.block().name() : "",
        station instanceof Network.Part ? Drawing.Look.OPERATOR : Drawing.Look.PORT,
        0,
        station.location(),
        "on the clock '" + station.clock().name() + "'");
  }

  private static Drawing.Box box(Network network, Connection wire, String storage) {
    return new Drawing.Box(
        wire.name(),
        storage.isEmpty() ? "channel" : storage,
        wire.tokens().isEmpty() ? "" : count(wire.tokens().size(), "token"),
        Drawing.Look.CHANNEL,
        0,
        wire.location(),
        count(network.source(wire).width(), "bit")
            + ", "
            + count(wire.repeaters(), "repeater")
            + (network.crossesClocks(wire) ? ", between two clocks" : ""));
  }

  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
