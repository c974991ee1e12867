package lidc.analysis.system;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.dataflow.DataflowGraph.Actor;
import lidc.ir.dataflow.DataflowGraph.Fifo;
import lidc.ir.source.Location;
import lidc.ir.system.Block;
import lidc.ir.system.Clock;
import lidc.ir.system.Connection;
import lidc.ir.system.Firing;
import lidc.ir.system.Network;
import lidc.ir.system.StreamPort;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * A system under handshakes as a cyclo-static graph, in which each phase of an actor is one cycle
 * of its clock. With one clock, relay or credit links and blocks of fixed timing, its self-timed
 * run is the hardware's, cycle for cycle.
 */
public final class SystemGraph {
  /**
   * How to draw the graph.
   *
   * @param sections whether each relay station is an actor, as words need; rates are the same
   * @param unbounded the connections whose queues never fill
   * @param open whether each port of a block with handshakes of its own moves by itself
   */
  public record View(boolean sections, Set<Integer> unbounded, boolean open) {}

  /** What a channel of the graph stands for. */
  public enum Role {
    TOKENS,
    FREE_SLOTS,
    /** The pace, the latency or the credits of one station. */
    STATION
  }

  /** {@code subject} is the position of a connection, or for {@link Role#STATION} of a station. */
  public record Origin(Role role, int subject) {}

  /** An actor, and the phases in which it moves a token of one stream. */
  private record Tap(int actor, List<Long> moves) {}

  private final Network network;
  private final View view;
  private final int unit;
  private final List<Actor> actors = new ArrayList<>();
  private final List<Fifo> fifos = new ArrayList<>();
  private final List<Origin> origins = new ArrayList<>();
  private final List<List<Tap>> inputs = new ArrayList<>();
  private final List<List<Tap>> outputs = new ArrayList<>();
  private final List<Integer> heads = new ArrayList<>();
  private final List<Integer> lastSenders = new ArrayList<>();

  public SystemGraph(Network network, Function<Network.Part, Firing> firings, View view) {
    this.network = network;
    this.view = view;
    unit = network.clocks().stream().mapToInt(Clock::period).reduce(0, ArithmeticUtils::gcd);
    for (Network.Station station : network.stations()) {
      addStation(
          station, station instanceof Network.Part part ? firings.apply(part) : Firing.AT_ONCE);
    }
    IntStream.range(0, network.connections().size()).forEach(this::addConnection);
  }

  public DataflowGraph graph() {
    return new DataflowGraph(network.name(), actors, fifos);
  }

  /** The graph's time for one cycle of a clock. */
  public long cycleOf(Clock clock) {
    return clock.period() / unit;
  }

  public Origin originOf(int fifo) {
    return origins.get(fifo);
  }

  /** The actor that takes a station's inputs. */
  public int actorOf(int station) {
    return heads.get(station);
  }

  /** The actor that gives a station's outputs, if it has any. */
  public int giverOf(int station) {
    return outputs.get(station).stream().map(Tap::actor).findFirst().orElse(actorOf(station));
  }

  /** The actor that feeds the last stretch of a connection. */
  public int lastSenderOn(int connection) {
    return lastSenders.get(connection);
  }

  private void addStation(Network.Station station, Firing firing) {
    var origin = new Origin(Role.STATION, heads.size());
    heads.add(actors.size());
    if (view.open()
        && station instanceof Network.Part part
        && part.block().body() instanceof Block.Handshaking) {
      Function<StreamPort, Tap> alone =
          port ->
              new Tap(
                  addActor(station.name() + "." + port.name(), 1, station, origin), List.of(1L));
      inputs.add(station.inputs().stream().map(alone).toList());
      outputs.add(station.outputs().stream().map(alone).toList());
      return;
    }
    boolean isPart = station instanceof Network.Part;
    ToIntFunction<StreamPort> rate = port -> isPart ? port.rate() : 1;
    int takes = isPart ? Firing.cycles(station.inputs()) : 1;
    int gives = isPart ? Firing.cycles(station.outputs()) : 1;
    boolean atOnce = firing.latency() == 0;
    int takerPhases = atOnce ? takes + gives - 1 : takes;
    int giverPhases = atOnce ? takerPhases : gives;
    int taker = addActor(station.name(), takerPhases, station, origin);
    int giver = atOnce ? taker : addActor(station.name() + ":out", gives, station, origin);
    inputs.add(
        station.inputs().stream()
            .map(
                port ->
                    new Tap(
                        taker,
                        during(takerPhases, takes - rate.applyAsInt(port), rate.applyAsInt(port))))
            .toList());
    outputs.add(
        station.outputs().stream()
            .map(
                port ->
                    new Tap(giver, during(giverPhases, giverPhases - gives, rate.applyAsInt(port))))
            .toList());
    if (station instanceof Network.Terminal terminal && terminal.pace() > 1) {
      var every = new Tap(taker, List.of(1L));
      join(
          station.name(),
          every,
          every,
          1,
          (terminal.pace() - 1) * cycleOf(station.clock()),
          origin,
          station.location());
    }
    if (!atOnce) {
      long cycle = cycleOf(station.clock());
      var start = new Tap(taker, during(takes, takes - 1, 1));
      join(
          station.name(),
          start,
          new Tap(giver, during(gives, 0, 1)),
          0,
          (firing.latency() - 1) * cycle,
          origin,
          station.location());
      join(
          station.name(),
          new Tap(giver, during(gives, gives - 1, 1)),
          start,
          firing.capacity(),
          0,
          origin,
          station.location());
      join(
          station.name(),
          start,
          start,
          1,
          (firing.interval() - 1) * cycle,
          origin,
          station.location());
    }
  }

  private void addConnection(int index) {
    Connection connection = network.connections().get(index);
    Network.Station source = network.station(connection.from().station());
    Network.Station sink = network.station(connection.to().station());
    Tap at = outputs.get(connection.from().station()).get(connection.from().port());
    List<Span> spans = Span.of(network, connection, view.sections(), this::cycleOf);
    for (int i = 0; i < spans.size(); i++) {
      Span span = spans.get(i);
      boolean isLast = i == spans.size() - 1;
      if (isLast) {
        lastSenders.add(at.actor());
      }
      Tap next =
          isLast
              ? inputs.get(connection.to().station()).get(connection.to().port())
              : new Tap(
                  addActor(
                      connection.name() + ":" + (i + 1), 1, source, new Origin(Role.TOKENS, index)),
                  List.of(1L));
      join(
          connection.name(),
          at,
          next,
          span.tokens(),
          span.forward() - cycleOf(source.clock()),
          new Origin(Role.TOKENS, index),
          connection.location());
      if (!isLast || !view.unbounded().contains(index)) {
        long taking = cycleOf((isLast ? sink : source).clock());
        join(
            connection.name(),
            next,
            at,
            span.slots() - span.tokens(),
            span.backward() - taking,
            new Origin(Role.FREE_SLOTS, index),
            connection.location());
      }
      at = next;
    }
  }

  private int addActor(String name, int phases, Network.Station home, Origin origin) {
    actors.add(
        new Actor(name, Collections.nCopies(phases, cycleOf(home.clock())), home.location()));
    var every = new Tap(actors.size() - 1, Collections.nCopies(phases, 1L));
    join(name, every, every, 1, 0, origin, home.location());
    return every.actor();
  }

  /** A channel whose tokens arrive {@code later} after the cycle that sent them has ended. */
  private void join(
      String name, Tap from, Tap to, long tokens, long later, Origin origin, Location location) {
    Tap sender = from;
    if (later > 0) {
      actors.add(new Actor("", List.of(later), location));
      sender = new Tap(actors.size() - 1, List.of(1L));
      join(name, from, sender, 0, 0, origin, location);
    }
    fifos.add(
        new Fifo(name, sender.actor(), to.actor(), sender.moves(), to.moves(), tokens, location));
    origins.add(origin);
  }

  private static List<Long> during(int phases, int first, int count) {
    return IntStream.range(0, phases)
        .mapToObj(phase -> phase >= first && phase < first + count ? 1L : 0L)
        .toList();
  }
}
