package lidc.cli.system;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.analysis.rate.LoopRate;
import lidc.analysis.system.SystemGraph;
import lidc.analysis.system.SystemModel;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import lidc.ir.source.Diagnostic;
import lidc.ir.system.Connection;
import lidc.ir.system.Network;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** A system's throughput, and what limits it. */
public final class RateFindings {
  private RateFindings() {}

  static Diagnostic deadlock(Network network, SystemModel.Rate rate) {
    List<SystemGraph.Origin> links =
        rate.cycle().stream().filter(origin -> origin.role() != SystemGraph.Role.STATION).toList();
    Connection first = network.connections().get(links.get(0).subject());
    boolean isFull =
        links.stream().anyMatch(origin -> origin.role() == SystemGraph.Role.FREE_SLOTS);
    Diagnostic error =
        Diagnostic.error(
            first.location(),
            "deadlock: the cycle through '"
                + first.name()
                + "' lacks "
                + (isFull
                    ? "free slots; give one of its queues more, or leave its size to lidc"
                    : "tokens; give one of its channels 'tokens'"));
    for (SystemGraph.Origin origin : links.stream().limit(Findings.MOST_NAMES_SHOWN).toList()) {
      Connection wire = network.connections().get(origin.subject());
      String from = "'" + network.station(wire.from().station()).name() + "'";
      String to = "'" + network.station(wire.to().station()).name() + "'";
      error =
          error.withNote(
              wire.location(),
              origin.role() == SystemGraph.Role.TOKENS
                  ? to
                      + " waits for "
                      + from
                      + " on '"
                      + wire.name()
                      + "', which starts with "
                      + wire.tokens().size()
                  : from + " waits for " + to + " to make room on '" + wire.name() + "'");
    }
    return error;
  }

  static Json deadDocument(Network network, SystemModel.Rate rate) {
    return Json.document()
        .with("top", network.name())
        .with("deadlock", true)
        .with("throughput", "0")
        .with("period", "inf")
        .with("accuracy", "exact")
        .with("critical_cycle", stations(network, rate))
        .with("critical_channels", wires(network, rate).map(Connection::name).toList());
  }

  /** Adds the keys of the rate to {@code json}, and gives the remark that tells of it. */
  public static Diagnostic remark(SystemDesign design, Json json) {
    Network network = design.network();
    SystemModel model = design.model();
    BigFraction period = design.sized().period();
    Optional<SystemModel.Doubt> doubt = model.doubt(network);
    String accuracy = doubt.map(why -> why.isBound() ? "bound" : "estimate").orElse("exact");
    SystemModel.Rate free = model.solve(network, model.everyConnection());
    // Queues are sized so that they tie with the true cause.
    SystemModel.Rate rate = period.equals(free.period()) ? free : model.solve(network, Set.of());
    LoopRate.Limit limit = limit(network, rate, period);
    var repetitions = new Json();
    IntStream.range(0, network.stations().size())
        .forEach(i -> repetitions.with(network.station(i).name(), model.repetitions(i)));
    json.with("deadlock", false)
        .with("throughput", Json.fraction(period.reciprocal()))
        .with("period", Json.fraction(period))
        .with("accuracy", accuracy)
        .with("limited_by", LoopReport.words(limit))
        .with("critical_cycle", limit == LoopRate.Limit.NONE ? List.of() : stations(network, rate))
        .with("critical_channels", wires(network, rate).map(Connection::name).toList())
        .with("repetitions", repetitions);

    String clock =
        network.clocks().size() == 1 ? "" : " of '" + network.clocks().get(0).name() + "'";
    Diagnostic remark =
        Diagnostic.remark(
            network.location(),
            "'"
                + network.name()
                + "' has a throughput of "
                + Json.fraction(period.reciprocal())
                + " iterations per cycle"
                + clock
                + " ("
                + accuracy
                + ")");
    if (limit != LoopRate.Limit.NONE) {
      remark =
          remark.withNote(
              wires(network, rate)
                  .map(Connection::location)
                  .findFirst()
                  .orElseGet(() -> network.station(rate.cycle().get(0).subject()).location()),
              cause(network, rate, limit));
    }
    BigFraction ideal =
        model
            .solve(
                network.with(
                    network.connections().stream()
                        .map(wire -> wire.withWire(0, List.of()))
                        .toList()),
                model.everyConnection())
            .period();
    BigFraction unsized = model.solve(design.sizing().least(), Set.of()).period();
    json.with("throughput_without_wires", throughput(ideal))
        .with("throughput_with_least_queues", throughput(unsized));
    if (!period.equals(ideal) || !period.equals(unsized)) {
      remark =
          remark.withNote(
              network.location(),
              "it would be "
                  + throughput(ideal)
                  + " if no wire took time, and "
                  + throughput(unsized)
                  + " with the least queues");
    }
    return doubt.isEmpty() ? remark : remark.withNote(doubt.get().location(), doubt.get().reason());
  }

  private static String throughput(@Nullable BigFraction period) {
    return period == null ? "0" : Json.fraction(period.reciprocal());
  }

  private static LoopRate.Limit limit(Network network, SystemModel.Rate rate, BigFraction period) {
    if (period.equals(BigFraction.ONE) && network.clocks().size() == 1) {
      return LoopRate.Limit.NONE;
    }
    if (rate.cycle().stream().anyMatch(origin -> origin.role() == SystemGraph.Role.FREE_SLOTS)) {
      return LoopRate.Limit.BACK_PRESSURE;
    }
    return wires(network, rate).findAny().isPresent()
        ? LoopRate.Limit.RECURRENCE
        : LoopRate.Limit.SLOW_UNIT;
  }

  private static String cause(Network network, SystemModel.Rate rate, LoopRate.Limit limit) {
    String names =
        Findings.abridged(wires(network, rate).map(wire -> "'" + wire.name() + "'").toList(), ", ");
    return switch (limit) {
      case BACK_PRESSURE -> "back-pressure limits it, on the cycle through " + names;
      case RECURRENCE ->
          "the loop through "
              + names
              + " limits it, with "
              + wires(network, rate).mapToInt(wire -> wire.tokens().size()).sum()
              + " tokens and "
              + wires(network, rate).mapToInt(Connection::repeaters).sum()
              + " repeaters";
      default -> "'" + stations(network, rate).get(0) + "' is always busy";
    };
  }

  private static Stream<Connection> wires(Network network, SystemModel.Rate rate) {
    return rate.cycle().stream()
        .filter(origin -> origin.role() != SystemGraph.Role.STATION)
        .map(origin -> network.connections().get(origin.subject()))
        .distinct();
  }

  private static List<String> stations(Network network, SystemModel.Rate rate) {
    return rate.cycle().stream()
        .map(
            origin ->
                switch (origin.role()) {
                  case STATION -> origin.subject();
                  case TOKENS -> network.connections().get(origin.subject()).from().station();
                  case FREE_SLOTS -> network.connections().get(origin.subject()).to().station();
                })
        .map(station -> network.station(station).name())
        .distinct()
        .toList();
  }
}
