package lidc.analysis.system;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.analysis.rate.Search;
import lidc.analysis.rate.SlotSearch;
import lidc.ir.system.Connection;
import lidc.ir.system.CrossingTiming;
import lidc.ir.system.LinkSizing;
import lidc.ir.system.Network;
import lidc.ir.system.Stages;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** Sizes the queues that a system leaves to lidc, to win back what back-pressure costs. */
public final class QueueSizing {
  /**
   * A system whose queues all have a size.
   *
   * @param slots the sum of those that were sized
   * @param leastSlots no smaller sum meets the goal
   */
  public record Sized(Network network, BigFraction period, long slots, long leastSlots) {}

  private final SystemModel model;
  private final Network network;
  private final Map<Integer, Long> floor = new TreeMap<>();
  private final SystemModel.Rate best;

  /** {@code network} is that of the model, with any wires. */
  public QueueSizing(SystemModel model, Network network) {
    this.model = model;
    this.network = network;
    boolean varies =
        network.parts().stream().anyMatch(part -> !model.firingOf(part).variation().isEmpty());
    for (int i = 0; i < network.connections().size(); i++) {
      Connection connection = network.connections().get(i);
      if (connection.queue() == 0) {
        // Where the model is only an estimate, a link gets what it needs for a token in every
        // cycle.
        boolean isModelled =
            !varies
                && (connection.style() == Connection.Style.RELAY
                    || connection.style() == Connection.Style.CREDIT);
        floor.put(
            i,
            (long)
                Stages.queueOf(
                    network, connection.withQueue(isModelled ? 0 : fullRate(connection))));
      }
    }
    best = model.solve(network, floor.keySet());
  }

  private int fullRate(Connection connection) {
    return network.crossesClocks(connection)
        ? CrossingTiming.fullRateSlots(
            network.station(connection.from().station()).clock(),
            network.station(connection.to().station()).clock())
        : LinkSizing.fullRateQueue(connection.style(), connection.repeaters())
            + (connection.style() == Connection.Style.ON_OFF ? connection.tokens().size() : 0);
  }

  /** The rate if no queue that may grow ever fills. The other methods need it to be live. */
  public SystemModel.Rate best() {
    return best;
  }

  /** The connections whose queues are left to lidc. */
  public Set<Integer> sizedQueues() {
    return Collections.unmodifiableSet(floor.keySet());
  }

  /** The system with the least queues that its links allow; it may deadlock. */
  public Network least() {
    return with(floor);
  }

  /** Few slots for a period, which is not below the best; without one, only so that it runs. */
  public Sized sizeFor(@Nullable BigFraction goal, boolean exact) {
    return size(rate -> goal == null ? rate.period() != null : rate.meets(goal), exact);
  }

  /** Each step from the fewest slots to the best rate. */
  public Stream<Sized> frontier(boolean exact) {
    return Stream.iterate(
            Optional.of(sizeFor(null, exact)),
            Optional::isPresent,
            last ->
                last.map(Sized::period)
                    .filter(period -> !period.equals(best.period()))
                    .map(
                        period ->
                            size(
                                rate -> rate.meets(period) && !period.equals(rate.period()),
                                exact)))
        .map(Optional::orElseThrow);
  }

  /**
   * Equalisation: the system with more relay stations on each wire whose queue would otherwise have
   * to grow, as far as that costs no throughput.
   */
  public Network equalised() {
    BigFraction period = requireNonNull(best.period());
    Network sized = sizeFor(period, false).network();
    Network longer = network;
    for (Map.Entry<Integer, Long> least : floor.entrySet()) {
      int index = least.getKey();
      long extra = sized.connections().get(index).queue() - least.getValue();
      if (network.connections().get(index).style() == Connection.Style.RELAY && extra > 0) {
        Network before = longer;
        long added =
            Search.least(
                    1,
                    more ->
                        more > extra
                            || !model
                                .solve(lengthened(before, index, more), floor.keySet())
                                .meets(period))
                - 1;
        longer = lengthened(before, index, added);
      }
    }
    return longer;
  }

  /** The system with that many more repeaters on one wire. */
  public static Network lengthened(Network network, int index, long more) {
    var connections = new ArrayList<>(network.connections());
    Connection old = connections.get(index);
    connections.set(
        index, more == 0 ? old : old.withWire(Math.toIntExact(old.repeaters() + more), List.of()));
    return network.with(connections);
  }

  private Sized size(Predicate<SystemModel.Rate> isEnough, boolean exact) {
    var search =
        new SlotSearch(
            slots -> tooSmall(model.solve(with(slots), Set.of()), isEnough), connection -> 1);
    var result =
        new SlotSearch.Result(search.trimmed(search.grown(floor), floor), SlotSearch.sum(floor));
    result = exact ? search.exact(result.slots(), floor) : result;
    Network sized = with(result.slots());
    long slots = floor.keySet().stream().mapToLong(i -> sized.connections().get(i).queue()).sum();
    return new Sized(
        sized, requireNonNull(model.solve(sized, Set.of()).period()), slots, result.lowerBound());
  }

  private Optional<List<Integer>> tooSmall(
      SystemModel.Rate rate, Predicate<SystemModel.Rate> isEnough) {
    return isEnough.test(rate)
        ? Optional.empty()
        : Optional.of(
            rate.cycle().stream()
                .filter(origin -> origin.role() == SystemGraph.Role.FREE_SLOTS)
                .map(SystemGraph.Origin::subject)
                .filter(floor::containsKey)
                .toList());
  }

  private Network with(Map<Integer, Long> slots) {
    return network.with(
        IntStream.range(0, network.connections().size())
            .mapToObj(
                i -> {
                  Connection given = network.connections().get(i);
                  Connection asked =
                      given.withQueue(Math.toIntExact(slots.getOrDefault(i, (long) given.queue())));
                  return asked.withQueue(Stages.queueOf(network, asked));
                })
            .toList());
  }
}
