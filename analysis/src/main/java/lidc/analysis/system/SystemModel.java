package lidc.analysis.system;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lidc.analysis.dataflow.Repetitions;
import lidc.analysis.dataflow.Throughput;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;
import lidc.ir.system.Block;
import lidc.ir.system.Connection;
import lidc.ir.system.Firing;
import lidc.ir.system.Network;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * Solves one system for any choice of its wires. Periods are the cycles of its first clock for one
 * iteration, in which every station fires as often as its repetitions say.
 */
public final class SystemModel {
  /**
   * A solution.
   *
   * @param period null if the system deadlocks
   * @param cycle what sets the period, or lacks tokens, in order
   */
  public record Rate(@Nullable BigFraction period, List<SystemGraph.Origin> cycle) {
    public boolean meets(BigFraction goal) {
      return period != null && period.compareTo(goal) <= 0;
    }
  }

  private final Network network;
  private final Function<Network.Part, Firing> firings;
  private final boolean open;
  private final List<Long> repetitions;

  /** Rejects a system whose rates are inconsistent. */
  public SystemModel(
      Network network, Function<Network.Part, Firing> firings, Diagnostics diagnostics) {
    this.network = network;
    this.firings = firings;
    open =
        network.parts().stream().anyMatch(part -> part.block().body() instanceof Block.Handshaking)
            && !runsAsOneGraph();
    RateCheck.run(network, open, diagnostics);
    SystemGraph drawn = draw(network, Set.of(), open);
    long[] counts = Repetitions.of(drawn.graph(), diagnostics);
    repetitions =
        IntStream.range(0, network.stations().size())
            .mapToObj(station -> counts[drawn.actorOf(station)])
            .toList();
  }

  /** A router, say, does not wait for all its inputs; taken as if it did, it would seem dead. */
  private boolean runsAsOneGraph() {
    DataflowGraph graph = draw(network, everyConnection(), false).graph();
    try {
      return !Throughput.of(graph, Repetitions.of(graph, new Diagnostics())).isDead();
    } catch (InputRejectedException inconsistent) {
      return false;
    }
  }

  public Network network() {
    return network;
  }

  public Firing firingOf(Network.Part part) {
    return firings.apply(part);
  }

  /** A part's firings, or a terminal's tokens, in one iteration. */
  public long repetitions(int station) {
    return repetitions.get(station);
  }

  public Set<Integer> everyConnection() {
    return IntStream.range(0, network.connections().size()).boxed().collect(Collectors.toSet());
  }

  /** The rate with these wires, if the queues of some never fill. */
  public Rate solve(Network wired, Set<Integer> unbounded) {
    return solve(draw(wired, unbounded, open));
  }

  private Rate solve(SystemGraph drawn) {
    DataflowGraph graph = drawn.graph();
    Throughput rate = Throughput.of(graph, Repetitions.of(graph, new Diagnostics()));
    BigFraction period = rate.period();
    return new Rate(
        period == null ? null : period.divide(drawn.cycleOf(network.clocks().get(0))),
        rate.cycle().stream().map(drawn::originOf).distinct().toList());
  }

  /** Why the rate of these wires is not exact, unless it is. */
  public Optional<Doubt> doubt(Network wired) {
    for (Network.Part part : network.parts()) {
      if (!firingOf(part).variation().isEmpty()) {
        return Optional.of(
            new Doubt(
                false,
                part.location(),
                "the timing of '" + part.name() + "' varies: " + firingOf(part).variation()));
      }
    }
    for (Connection connection : wired.connections()) {
      if (connection.style() == Connection.Style.ON_OFF
          || connection.style() == Connection.Style.ACK_NACK) {
        return Optional.of(
            new Doubt(
                false,
                connection.location(),
                "'" + connection.name() + "' restarts at times that depend on its load"));
      }
    }
    Set<Integer> crossings =
        everyConnection().stream()
            .filter(i -> wired.crossesClocks(wired.connections().get(i)))
            .collect(Collectors.toSet());
    Rate built = solve(wired, Set.of());
    Rate roomy = solve(wired, crossings);
    return (Objects.equals(built.period(), roomy.period()) ? roomy : built)
        .cycle().stream()
            .filter(
                origin ->
                    origin.role() != SystemGraph.Role.STATION
                        && crossings.contains(origin.subject()))
            .findFirst()
            .map(origin -> wired.connections().get(origin.subject()))
            .map(
                crossing ->
                    new Doubt(
                        true,
                        crossing.location(),
                        "the time of a crossing depends on the phases of its clocks; this is the longest"));
  }

  /** {@code isBound} if the system is at least as fast; else the rate is an estimate. */
  public record Doubt(boolean isBound, Location location, String reason) {}

  /** The graph with every relay station as an actor. */
  public SystemGraph inSections(Network wired) {
    return new SystemGraph(wired, firings, new SystemGraph.View(true, Set.of(), open));
  }

  private SystemGraph draw(Network wired, Set<Integer> unbounded, boolean apart) {
    return new SystemGraph(wired, firings, new SystemGraph.View(false, unbounded, apart));
  }
}
