package lidc.analysis.system;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import lidc.ir.system.Clock;
import lidc.ir.system.Connection;
import lidc.ir.system.CrossingTiming;
import lidc.ir.system.LinkSizing;
import lidc.ir.system.Network;
import lidc.ir.system.Stage;
import lidc.ir.system.Stages;

/**
 * A stretch of a connection as a queue with delays. A crossing counts with its longest.
 *
 * @param forward the time from a token's entering until it can leave
 * @param backward the time from a token's leaving until another can take its slot
 */
record Span(long tokens, long slots, long forward, long backward) {
  static List<Span> of(
      Network network, Connection connection, boolean sections, ToLongFunction<Clock> cycleOf) {
    long cycle = cycleOf.applyAsLong(network.station(connection.from().station()).clock());
    long far = cycleOf.applyAsLong(network.station(connection.to().station()).clock());
    var spans = new ArrayList<Span>();
    for (Stage stage : Stages.of(network, connection)) {
      if (stage instanceof Stage.Relay relay) {
        List<Span> each =
            IntStream.rangeClosed(0, relay.stations())
                .mapToObj(i -> new Span(relay.tokensIn(i), relay.slotsIn(i), cycle, cycle))
                .toList();
        spans.addAll(sections ? each : List.of(each.stream().reduce(Span::then).orElseThrow()));
      } else if (stage instanceof Stage.Repeaters link) {
        long way = (link.repeaters() + 1) * cycle;
        spans.add(
            new Span(
                link.tokens().size(), Math.max(link.tokens().size(), credits(link)), way, way));
      } else {
        spans.add(
            new Span(
                0,
                stage.storage(),
                CrossingTiming.GREATEST_FORWARD * far,
                CrossingTiming.GREATEST_BACKWARD * cycle));
      }
    }
    return spans;
  }

  /**
   * Exact for a credit link. Any other counts as one that has as large a share of its full size.
   */
  private static long credits(Stage.Repeaters link) {
    int full = LinkSizing.fullRateQueue(link.style(), link.repeaters());
    int roundTrip = LinkSizing.roundTrip(link.repeaters());
    return link.queue() >= full
        ? roundTrip + link.queue() - full
        : Math.max(1, link.queue() * roundTrip / full);
  }

  private Span then(Span next) {
    return new Span(
        tokens + next.tokens, slots + next.slots, forward + next.forward, backward + next.backward);
  }
}
