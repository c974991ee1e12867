package lidc.ir.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import lidc.ir.system.Clock;
import lidc.ir.system.Connection;
import lidc.ir.system.CrossingTiming;
import lidc.ir.system.Network;
import lidc.ir.system.Stage;
import lidc.ir.system.Stages;
import lidc.ir.system.StreamPort;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * When everything in a system moves. The stations of one clock are an island, and each time counts
 * the steps of its island, which are the cycles in which that is not frozen.
 *
 * @param moves for each station
 * @param crossings for each connection between clocks, by position, when tokens enter its crossing
 */
public record Timetable(Network network, List<Moves> moves, Map<Integer, Times> crossings) {
  /**
   * The steps of one station.
   *
   * @param firings those in which it takes the last tokens of a firing
   * @param inputs for each port, those of its tokens; likewise {@code outputs}
   */
  public record Moves(Times firings, List<Times> inputs, List<Times> outputs) {}

  /** When tokens pass the one port of a terminal. */
  public Times of(Network.Terminal terminal) {
    return moves.get(network.parts().size() + network.terminals().indexOf(terminal)).firings();
  }

  public Times written(Connection connection) {
    return moves.get(connection.from().station()).outputs().get(connection.from().port());
  }

  public Times read(Connection connection) {
    return moves.get(connection.to().station()).inputs().get(connection.to().port());
  }

  /** The registers of a connection, which come before its crossing if it has one. */
  public Lane lane(int position) {
    Connection connection = network.connections().get(position);
    return new Lane(
        written(connection),
        crossings.getOrDefault(position, read(connection)),
        connection.tokens().size(),
        sourceOf(connection),
        connection.repeaters() + 1);
  }

  /** An input's wrapper has the first register of its wires, as a registered block has. */
  public Stage.Source sourceOf(Connection connection) {
    return network.station(connection.from().station()) instanceof Network.Terminal
        ? Stage.Source.BLOCK_REGISTER
        : Stages.sourceOf(network, connection);
  }

  /**
   * Whether a crossing needs back-pressure. It does not if the clocks are related and nothing else
   * can freeze its reader, which then keeps up with any run of its writer.
   */
  public boolean hasBackPressure(Connection crossing) {
    Clock from = clockAt(crossing.from());
    Clock to = clockAt(crossing.to());
    return !from.source().equals(to.source())
        || network.terminals().stream()
            .anyMatch(port -> port.clock().equals(to) && (port.isInput() || !port.steady()))
        || crossings.keySet().stream()
            .map(network.connections()::get)
            .anyMatch(
                other ->
                    !other.equals(crossing)
                        && (clockAt(other.from()).equals(to) || clockAt(other.to()).equals(to)));
  }

  /**
   * The slots of a crossing. Without back-pressure they are the most tokens that are written before
   * the first of them is read. The two words then run side by side, with the reader as late as the
   * slowest synchronisers of reset and of a token can make it.
   */
  public int slots(int position) {
    Connection crossing = network.connections().get(position);
    if (hasBackPressure(crossing)) {
      return Stages.queueOf(network, crossing);
    }
    long near = clockAt(crossing.from()).period();
    long far = clockAt(crossing.to()).period();
    Times written = requireNonNull(crossings.get(position));
    Times read = read(crossing);
    long events =
        Math.max(written.prefix(), read.prefix())
            + ArithmeticUtils.lcm((long) written.perPeriod(), read.perPeriod());
    // Reset ends on each side as a token would arrive there.
    long lag = CrossingTiming.GREATEST_FORWARD * far - (CrossingTiming.LEAST_FORWARD - 1) * near;
    // From then on, the wait for any one token leaves the reader no later than this behind its
    // word.
    long behind =
        Math.max(
            lag,
            LongStream.range(0, events)
                .map(
                    n ->
                        written.at(n) * near
                            + CrossingTiming.GREATEST_FORWARD * far
                            - read.at(n) * far)
                .max()
                .orElseThrow());
    long most = 1;
    long next = 0;
    for (long n = 0; n < events; n++) {
      while (written.at(next) * near <= read.at(n) * far + behind) {
        next++;
      }
      most = Math.max(most, next - n);
    }
    return Math.toIntExact(most);
  }

  public Clock clockAt(Connection.End end) {
    return network.station(end.station()).clock();
  }

  /** For each station, whether its tokens depend on an input, and so end with the inputs. */
  public BitSet dependents() {
    var reached = new BitSet();
    for (Network.Terminal terminal : network.terminals()) {
      if (terminal.isInput()) {
        long[] firings = firstDependents(terminal, 0);
        IntStream.range(0, firings.length)
            .filter(station -> firings[station] != Long.MAX_VALUE)
            .forEach(reached::set);
      }
    }
    return reached;
  }

  /**
   * The longest way from an input's token to the first that it affects on an output, in cycles of
   * the first clock.
   */
  public long depth() {
    return longestWayTo(network.parts().size());
  }

  /** The same for any station, since each must have met a bubble before the system has drained. */
  public long flushTime() {
    return longestWayTo(0);
  }

  private long longestWayTo(int firstStation) {
    long longest = 0;
    for (Network.Terminal input : network.terminals()) {
      Times taken = of(input);
      for (int token = 0; input.isInput() && token < taken.listed().size(); token++) {
        long[] firings = firstDependents(input, token);
        for (int at = firstStation; at < firings.length; at++) {
          if (firings[at] != Long.MAX_VALUE) {
            longest =
                Math.max(
                    longest,
                    moves.get(at).firings().at(firings[at]) * network.station(at).clock().period()
                        - taken.at(token) * input.clock().period());
          }
        }
      }
    }
    return -Math.floorDiv(-longest, network.clocks().get(0).period());
  }

  /** For each station, its first firing that needs this token, or else the greatest number. */
  private long[] firstDependents(Network.Terminal input, long token) {
    long[] firings = new long[moves.size()];
    Arrays.fill(firings, Long.MAX_VALUE);
    int start = network.parts().size() + network.terminals().indexOf(input);
    firings[start] = token;
    Map<Integer, List<Connection>> leaving =
        network.connections().stream()
            .collect(Collectors.groupingBy(wire -> wire.from().station()));
    var pending = new ArrayDeque<>(List.of(start));
    while (!pending.isEmpty()) {
      int from = pending.remove();
      for (Connection wire : leaving.getOrDefault(from, List.of())) {
        int to = wire.to().station();
        long early =
            wire.tokens().size() + (sourceOf(wire) == Stage.Source.PRIMED_REGISTER ? 1L : 0L);
        long firing =
            (firings[from] * rate(from, network.source(wire)) + early)
                / rate(to, network.station(to).inputs().get(wire.to().port()));
        if (firing < firings[to]) {
          firings[to] = firing;
          pending.add(to);
        }
      }
    }
    return firings;
  }

  private int rate(int station, StreamPort port) {
    return station < network.parts().size() ? port.rate() : 1;
  }
}
