package lidc.analysis.choice;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import lidc.ir.source.Location;

/**
 * Where the cycles of a run go, read off its critical path. Each iteration that the path passes
 * accounts for one cycle; every other cycle is a stall, at the unit that imposed it.
 *
 * @param busy the cycles that are no stalls
 * @param stalls the costliest first
 * @param waits how often the critical path was held up by a token that waited, by its input
 */
public record Stalls(long busy, List<Stall> stalls, Map<Channel.Use, Double> waits) {
  /** What the critical path waited for. */
  public enum Cause {
    /** The stages of an operator. */
    OPERATOR,
    /** The word of a read. */
    READ,
    /** An earlier access to the same array. */
    MEMORY_ORDER,
    MEMORY_PORT,
    /** A register that the clock period needs. */
    REGISTER,
    /** A value waits for its cycle in a static loop. */
    SCHEDULE,
    /** The start or the end of a call. */
    CALL,
    BACK_PRESSURE
  }

  /** {@code subject} is the operator or the array, or "". */
  public record Stall(Location location, Cause cause, String subject, long cycles) {}

  /** The cycles since {@code from} stand for {@code weight} times as many. */
  private record Stretch(long from, double weight) {}

  /** Walks back from the end of a run, and scales its stalls to a run of {@code cycles}. */
  static Stalls along(Moment end, double cycles) {
    var lost = new LinkedHashMap<Stall, Double>();
    var waits = new LinkedHashMap<Channel.Use, Double>();
    var stretches = new ArrayDeque<>(List.of(new Stretch(Long.MIN_VALUE, 1)));
    double busy = 1;
    double credit = 0;
    for (Moment at = end; at.before() != null && at.before().cycle() >= 0; at = at.before()) {
      while (at.cycle() <= stretches.element().from()) {
        stretches.pop();
      }
      double weight = stretches.element().weight();
      Node node = requireNonNull(at.node());
      long length = at.cycle() - at.before().cycle();
      switch (at.reason()) {
        case SKIPPED -> {
          long measured = Math.max(1, at.before().cycle() - at.detail());
          stretches.push(
              new Stretch(at.detail(), weight * (1 + (double) length / (double) measured)));
        }
        case WAITED -> waits.merge(new Channel.Use(node, (int) at.detail()), weight, Double::sum);
        default -> {
          credit += at.reason() == Moment.Reason.LATENCY ? 0 : weight * (double) at.detail();
          double used = Math.max(0, Math.min(credit, weight * (double) length));
          credit -= used;
          busy += used;
          if (used < weight * (double) length) {
            lost.merge(stallAt(at, node), weight * (double) length - used, Double::sum);
          }
        }
      }
    }
    double scale = cycles / (busy + lost.values().stream().mapToDouble(Double::doubleValue).sum());
    List<Stall> stalls =
        lost.entrySet().stream()
            .map(
                entry ->
                    new Stall(
                        entry.getKey().location(),
                        entry.getKey().cause(),
                        entry.getKey().subject(),
                        Math.round(entry.getValue() * scale)))
            .filter(stall -> stall.cycles() > 0)
            .sorted(Comparator.comparingLong(Stall::cycles).reversed())
            .toList();
    waits.replaceAll((use, count) -> count * scale);
    return new Stalls(
        Math.round(cycles) - stalls.stream().mapToLong(Stall::cycles).sum(), stalls, waits);
  }

  private static Stall stallAt(Moment at, Node node) {
    var line =
        new Location(node.location().file(), node.location().line(), 0, node.location().text());
    Unit unit = node.unit();
    if (unit instanceof Unit.Shared && at.reason() != Moment.Reason.BACK_PRESSURE) {
      return new Stall(line, Cause.OPERATOR, unit.mnemonic(), 0);
    } else if (at.reason() == Moment.Reason.PORT) {
      return new Stall(line, Cause.MEMORY_PORT, node.name(), 0);
    } else if ((unit instanceof Unit.Operator
            || unit instanceof Unit.Folded
            || unit instanceof Unit.Island)
        && at.reason() != Moment.Reason.BACK_PRESSURE) {
      return new Stall(line, Cause.OPERATOR, unit.mnemonic(), 0);
    } else if (unit instanceof Unit.Extern && at.reason() != Moment.Reason.BACK_PRESSURE) {
      return new Stall(line, Cause.OPERATOR, node.name(), 0);
    } else if (at.reason() != Moment.Reason.LATENCY) {
      return new Stall(line, Cause.BACK_PRESSURE, "", 0);
    } else if (unit instanceof Unit.Load load) {
      Cause token = load.takesTurns() ? Cause.MEMORY_PORT : Cause.MEMORY_ORDER;
      return new Stall(line, at.detail() == 0 ? Cause.READ : token, node.name(), 0);
    } else if (unit instanceof Unit.Store) {
      return new Stall(line, Cause.MEMORY_ORDER, node.name(), 0);
    }
    if (unit instanceof Unit.Line || unit instanceof Unit.Chooser) {
      return new Stall(line, Cause.SCHEDULE, "", 0);
    }
    return new Stall(line, unit instanceof Unit.Buffer ? Cause.REGISTER : Cause.CALL, "", 0);
  }
}
