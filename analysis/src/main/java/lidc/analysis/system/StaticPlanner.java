package lidc.analysis.system;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import lidc.analysis.dataflow.Equalisation;
import lidc.analysis.dataflow.PeriodicSchedule;
import lidc.analysis.dataflow.SelfTimedRun;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.schedule.Lane;
import lidc.ir.schedule.Times;
import lidc.ir.schedule.Timetable;
import lidc.ir.system.Connection;
import lidc.ir.system.Firing;
import lidc.ir.system.Network;
import lidc.ir.system.Stage;
import lidc.ir.system.Stages;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * Chooses the timetable of a system. Each candidate has the throughput of the system under
 * handshakes: its self-timed run; that run's period with every firing as late as may be; and
 * balanced words, delayed likewise. The one with the fewest register bits wins.
 */
public final class StaticPlanner {
  /** The most steps of start-up and period that an island's words may have. */
  public static final int LONGEST_WORD = 1 << 16;

  /** Equalisation takes quadratic time. */
  private static final int MOST_CHANNELS_TO_BALANCE = 2_000;

  private final SystemModel model;
  private final Network network;
  private final Predicate<Network.Part> isPipeline;
  private final SystemGraph drawn;
  private final DataflowGraph graph;

  /**
   * For a live system of fixed timing, whose queues have their sizes.
   *
   * @param isPipeline whether a part's results go into its wires as soon as they are computed
   */
  public StaticPlanner(SystemModel model, Network network, Predicate<Network.Part> isPipeline) {
    this.model = model;
    this.network = network;
    this.isPipeline = isPipeline;
    drawn = model.inSections(network);
    graph = drawn.graph();
  }

  /**
   * Nothing if all words are too long. A system in which a wire has a marking starts from that, so
   * it runs self-timed, as any does without {@code optimise}, unless a neighbour sets the pace.
   */
  public Optional<Timetable> plan(boolean optimise) {
    boolean isPaced = network.terminals().stream().anyMatch(terminal -> terminal.pace() > 0);
    boolean mayMove =
        isPaced
            || (optimise
                && network.connections().stream().allMatch(wire -> wire.marking().isEmpty()));
    var candidates = new ArrayList<List<Times>>();
    Optional<List<Times>> selfTimed = SelfTimedRun.of(graph).map(StaticPlanner::starts);
    if (mayMove) {
      if (Equalisation.appliesTo(graph) && graph.fifos().size() <= MOST_CHANNELS_TO_BALANCE) {
        candidates.add(latest(starts(Equalisation.of(graph, Map.of()).words())));
      }
      selfTimed.map(this::latest).ifPresent(candidates::add);
    }
    selfTimed.filter(starts -> !isPaced).ifPresent(candidates::add);
    return candidates.stream()
        .filter(this::isShort)
        .map(this::timetable)
        .min(Comparator.comparingLong(StaticPlanner::cost));
  }

  private static List<Times> starts(PeriodicSchedule words) {
    return IntStream.range(0, words.starts().size())
        .mapToObj(
            actor ->
                new Times(words.starts().get(actor), (int) words.firings(actor), words.period()))
        .toList();
  }

  /** Only a crossing still has a size; and a primed register's token must have time to travel. */
  private List<Times> latest(List<Times> starts) {
    IntPredicate binds =
        fifo ->
            drawn.originOf(fifo).role() != SystemGraph.Role.FREE_SLOTS
                || network.crossesClocks(network.connections().get(drawn.originOf(fifo).subject()));
    List<Integer> outputs =
        IntStream.range(network.parts().size(), network.stations().size())
            .filter(station -> network.station(station).outputs().isEmpty())
            .mapToObj(drawn::actorOf)
            .toList();
    long lead =
        network.connections().stream()
            .filter(wire -> Stages.sourceOf(network, wire) == Stage.Source.PRIMED_REGISTER)
            .mapToLong(wire -> wire.repeaters() * cycleAt(wire.from().station()))
            .max()
            .orElse(0);
    return LatestStarts.of(graph, starts, binds, outputs).stream()
        .map(times -> times.plus(lead))
        .toList();
  }

  private boolean isShort(List<Times> starts) {
    long end = starts.stream().mapToLong(times -> times.at(times.prefix())).max().orElseThrow();
    long period = starts.get(0).period();
    return network.clocks().stream()
        .mapToLong(drawn::cycleOf)
        .allMatch(
            cycle -> end / cycle + period / ArithmeticUtils.gcd(period, cycle) <= LONGEST_WORD);
  }

  private Timetable timetable(List<Times> starts) {
    var crossings = new TreeMap<Integer, Times>();
    for (int i = 0; i < network.connections().size(); i++) {
      Connection wire = network.connections().get(i);
      if (network.crossesClocks(wire)) {
        crossings.put(
            i, starts.get(drawn.lastSenderOn(i)).inCyclesOf(cycleAt(wire.from().station())));
      }
    }
    return new Timetable(
        network,
        IntStream.range(0, network.stations().size())
            .mapToObj(station -> moves(station, starts))
            .toList(),
        crossings);
  }

  private Timetable.Moves moves(int station, List<Times> starts) {
    Times taker = starts.get(drawn.actorOf(station)).inCyclesOf(cycleAt(station));
    if (!(network.station(station) instanceof Network.Part part)) {
      return new Timetable.Moves(taker, List.of(taker), List.of(taker));
    }
    Times giver = starts.get(drawn.giverOf(station)).inCyclesOf(cycleAt(station));
    int takerPhases = graph.actors().get(drawn.actorOf(station)).times().size();
    int giverPhases = graph.actors().get(drawn.giverOf(station)).times().size();
    int takes = Firing.cycles(part.inputs());
    int gives = Firing.cycles(part.outputs());
    Times firings = taker.pick(takerPhases, takes - 1, 1);
    return new Timetable.Moves(
        firings,
        part.inputs().stream()
            .map(port -> taker.pick(takerPhases, takes - port.rate(), port.rate()))
            .toList(),
        part.outputs().stream()
            .map(
                port ->
                    port.rate() == 1 && isPipeline.test(part)
                        ? firings.plus(model.firingOf(part).latency() - 1L)
                        : giver.pick(giverPhases, giverPhases - gives, port.rate()))
            .toList());
  }

  private long cycleAt(int station) {
    return drawn.cycleOf(network.station(station).clock());
  }

  /** A spill needs a multiplexer besides its register. */
  private static long cost(Timetable timetable) {
    Network network = timetable.network();
    long bits = 0;
    for (int i = 0; i < network.connections().size(); i++) {
      Lane lane = timetable.lane(i);
      bits +=
          (lane.stages() + 2L * lane.spills())
              * network.source(network.connections().get(i)).width();
    }
    return bits;
  }
}
