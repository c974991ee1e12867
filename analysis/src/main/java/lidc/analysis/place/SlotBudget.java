package lidc.analysis.place;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lidc.analysis.rate.Frontier;
import lidc.analysis.rate.LoopRate;
import lidc.analysis.rate.LoopRates;
import lidc.analysis.rate.PlannedRate;
import lidc.analysis.rate.Workload;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.InsertForks;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.handshake.UnitModel;

/**
 * Trades rate for buffer slots. A loop that is sized for a longer interval needs fewer slots, and
 * is as correct and meets the period as well. So the choice is one interval for each innermost
 * loop: those give way first whose slots buy the fewest cycles. The result is not proven to be the
 * fastest.
 */
public final class SlotBudget {
  /**
   * Least intervals by scope number, and what placement makes of them.
   *
   * @param cycles an estimate of a call, by {@link Workload}
   */
  public record Choice(Map<Integer, Long> intervals, long slots, double cycles) {}

  /** What one loop costs when it is sized for {@code interval} or longer. */
  private record Option(long interval, long slots, double cycles) {}

  private static final long[] INTERVALS = {1, 2, 3, 4, 6, 8, 12, 16, 32, 128};

  /**
   * A loop's rate is that of its slower arms; of two equal sizings, this favours the faster ones.
   */
  private static final double WEIGHT_OF_FAST_ARMS = 0.01;

  private final Supplier<Circuit> unbuffered;
  private final UnitModel model;
  private final Map<Integer, List<Option>> options = new TreeMap<>();

  /** {@code unbuffered} gives a new copy of the circuit each time. */
  public SlotBudget(Supplier<Circuit> unbuffered, UnitModel model) {
    this.unbuffered = unbuffered;
    this.model = model;
  }

  public static long slots(List<Node> nodes) {
    return nodes.stream()
        .mapToLong(node -> node.unit() instanceof Unit.Buffer buffer ? buffer.slots() : 0)
        .sum();
  }

  /** The choices that no other beats in both slots and cycles, fewest slots first. */
  public List<Choice> frontier() {
    var choices = new ArrayList<Choice>();
    List<Integer> loops = innermostLoops(unbuffered.get().scopes());
    for (long interval : INTERVALS) {
      Map<Integer, Long> uniform =
          loops.stream().collect(Collectors.toMap(scope -> scope, scope -> interval));
      choices.add(place(uniform, true));
    }
    var chosen = new TreeMap<Integer, Option>();
    options.forEach((loop, known) -> chosen.put(loop, known.get(0)));
    while (slowCheapestLoop(chosen)) {
      choices.add(
          place(
              chosen.entrySet().stream()
                  .collect(
                      Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().interval())),
              false));
    }
    return Frontier.of(choices, Choice::slots, Choice::cycles);
  }

  private static List<Integer> innermostLoops(List<Scope> scopes) {
    Set<Scope> outer =
        scopes.stream()
            .filter(scope -> scope.kind() == Scope.Kind.LOOP)
            .map(loop -> loop.parent().level())
            .collect(Collectors.toSet());
    return IntStream.range(0, scopes.size())
        .filter(i -> scopes.get(i).kind() == Scope.Kind.LOOP && !outer.contains(scopes.get(i)))
        .boxed()
        .toList();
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

  private Choice place(Map<Integer, Long> intervals, boolean noteOptions) {
    Circuit circuit = unbuffered.get();
    Map<Scope, PlannedRate> plans = PlaceBuffers.run(circuit, model, intervals);
    InsertForks.run(circuit);
    Map<Scope, List<Node>> levels = circuit.levels();
    double cycles = 0;
    for (LoopRate rate : LoopRates.of(circuit, plans)) {
      int number = circuit.scopes().indexOf(rate.loop());
      if (!intervals.containsKey(number)) {
        continue;
      }
      double planned =
          Workload.iterations(rate.loop())
              * (double) requireNonNull(plans.get(rate.loop())).interval();
      double own = Workload.cycles(rate) + WEIGHT_OF_FAST_ARMS * planned;
      cycles += own;
      if (noteOptions) {
        var option =
            new Option(
                requireNonNull(intervals.get(number)),
                slots(requireNonNull(levels.get(rate.loop()))),
                own);
        options.computeIfAbsent(number, unused -> new ArrayList<>()).add(option);
      }
    }
    return new Choice(intervals, slots(circuit.nodes()), cycles);
  }
}
