package lidc.analysis.place;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lidc.analysis.rate.Frontier;
import lidc.analysis.rate.LoopRate;
import lidc.analysis.rate.LoopRates;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * Trades rate for buffer slots. A loop that is sized for a longer interval needs fewer slots, and
 * is as correct and meets the period as well. So the choice is one interval for each loop: those
 * give way first whose slots buy the fewest cycles. The result is not proven to be the fastest.
 */
public final class SlotBudget {
  /** An allocation, and what placement and the workload make of it. */
  public record Choice(Allocation allocation, long slots, double cycles) {
    static Choice of(Placer.Trial trial) {
      return new Choice(trial.allocation(), trial.slots(), trial.cycles());
    }
  }

  /** What one loop costs when it is sized for {@code interval} or longer. */
  private record Option(long interval, long slots, double cycles) {}

  /** An interval at which no two iterations overlap. */
  static final long SERIAL = 1 << 16;

  private static final long[] INTERVALS = {1, 2, 3, 4, 6, 8, 12, 16, 32, 128};

  /** Trimming alone gives the rates between one iteration in each cycle and one in two. */
  private static final int[] EIGHTHS_BELOW_FULL_RATE = {1, 2, 3};

  /** What it roughly costs each iteration of an outer loop not to overlap with the next. */
  private static final double CYCLES_TO_DRAIN = 8;

  private final Placer placer;
  private final Allocation plain;
  private final List<Choice> choices = new ArrayList<>();
  private final Map<Integer, List<Option>> options = new TreeMap<>();

  private SlotBudget(Placer placer, Allocation plain) {
    this.placer = placer;
    this.plain = plain;
  }

  /**
   * The choices that no other beats in both slots and cycles, fewest slots first. None has as many
   * slots as {@code fastest}, unless it is that.
   */
  public static List<Choice> frontier(Placer placer, Allocation fastest, Allocation.Trim trim) {
    var budget = new SlotBudget(placer, Allocation.PLAIN.trimmed(trim, BigFraction.ONE));
    budget.search();
    Choice top = Choice.of(placer.place(fastest));
    budget.choices.removeIf(choice -> choice.slots() >= top.slots());
    budget.choices.add(top);
    return Frontier.of(budget.choices, Choice::slots, Choice::cycles);
  }

  /** The last choice of a frontier that has at most that many slots. */
  public static Optional<Choice> within(long slots, List<Choice> frontier) {
    return frontier.stream()
        .filter(choice -> choice.slots() <= slots)
        .reduce((slower, faster) -> faster);
  }

  /** Sizes every innermost loop for an interval, or without one only so that it runs. */
  public static Allocation forInterval(
      Placer placer, @Nullable BigFraction interval, Allocation.Trim trim) {
    Circuit circuit = placer.unbuffered().get();
    BigFraction goal =
        interval == null || interval.compareTo(new BigFraction(SERIAL)) > 0
            ? new BigFraction(SERIAL)
            : interval;
    return Allocation.PLAIN
        .trimmed(trim, goal)
        .withIntervals(
            uniform(circuit, Math.max(1, goal.longValue()), interval == null ? SERIAL : 1));
  }

  private static Map<Integer, Long> uniform(Circuit circuit, long innermost, long outer) {
    Set<Scope> outerLoops = circuit.outerLoops();
    List<Scope> scopes = circuit.scopes();
    return IntStream.range(0, scopes.size())
        .filter(i -> scopes.get(i).kind() == Scope.Kind.LOOP)
        .boxed()
        .collect(
            Collectors.toMap(i -> i, i -> outerLoops.contains(scopes.get(i)) ? outer : innermost));
  }

  private void search() {
    Circuit circuit = placer.unbuffered().get();
    for (long interval : INTERVALS) {
      noteOptions(
          place(uniform(circuit, interval, 1)),
          interval == 1 ? loop -> true : loop -> loop.limit() != LoopRate.Limit.INNER_LOOP);
    }
    noteOptions(
        place(uniform(circuit, 1, SERIAL)), loop -> loop.limit() == LoopRate.Limit.INNER_LOOP);
    place(uniform(circuit, SERIAL, SERIAL));
    for (int eighths : EIGHTHS_BELOW_FULL_RATE) {
      choices.add(
          Choice.of(placer.place(plain.trimmed(plain.trim(), new BigFraction(8, 8 - eighths)))));
    }
    var chosen = new TreeMap<Integer, Option>();
    options.forEach((loop, known) -> chosen.put(loop, known.get(0)));
    while (slowCheapestLoop(chosen)) {
      place(
          chosen.entrySet().stream()
              .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().interval())));
    }
  }

  private boolean slowCheapestLoop(Map<Integer, Option> chosen) {
    Map.Entry<Integer, Option> cheapest = null;
    double lowestPrice = Double.POSITIVE_INFINITY;
    for (Map.Entry<Integer, Option> now : chosen.entrySet()) {
      for (Option next : requireNonNull(options.get(now.getKey()))) {
        long saved = now.getValue().slots() - next.slots();
        double price = (next.cycles() - now.getValue().cycles()) / (double) saved;
        if (saved > 0 && price < lowestPrice) {
          lowestPrice = price;
          cheapest = Map.entry(now.getKey(), next);
        }
      }
    }
    if (cheapest != null) {
      chosen.put(cheapest.getKey(), cheapest.getValue());
    }
    return cheapest != null;
  }

  private Placer.Trial place(Map<Integer, Long> intervals) {
    Placer.Trial trial = placer.place(plain.withIntervals(intervals));
    choices.add(Choice.of(trial));
    return trial;
  }

  private void noteOptions(Placer.Trial trial, Predicate<LoopRate> wanted) {
    Circuit circuit = trial.circuit();
    Map<Scope, List<Node>> levels = circuit.levels();
    Map<Scope, Double> visits = placer.workload().visits(circuit);
    for (LoopRate rate : LoopRates.of(circuit, trial.plans()).stream().filter(wanted).toList()) {
      int number = circuit.scopes().indexOf(rate.loop());
      long interval = requireNonNull(trial.allocation().intervals().get(number));
      // A loop with choice runs between the rate of its fast arms and that of its slow ones.
      double each =
          rate.limit() == LoopRate.Limit.INNER_LOOP
              ? (interval == SERIAL ? CYCLES_TO_DRAIN : 0)
              : (rate.interval().doubleValue()
                      + (double) requireNonNull(trial.plans().get(rate.loop())).interval())
                  / 2;
      options
          .computeIfAbsent(number, unused -> new ArrayList<>())
          .add(
              new Option(
                  interval,
                  Placer.slots(requireNonNull(levels.get(rate.loop()))),
                  requireNonNull(visits.get(rate.loop())) * each));
    }
  }
}
