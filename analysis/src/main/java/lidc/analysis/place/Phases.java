package lidc.analysis.place;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.analysis.rate.Frontier;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Scope;

/**
 * One placement for each phase of a kernel, all within one budget of slots, against the one
 * placement that must serve them all. After Bouilloud, Josipović and Luk, "Resource and Phase
 * Awareness for Dynamically Scheduled High-Level Synthesis".
 *
 * @param single the best placement for the whole kernel within the budget
 */
public record Phases(long budget, SlotBudget.Choice single, List<Phase> phases) {
  /**
   * A loop nest.
   *
   * @param entries how often it starts in the whole workload, each time after a reconfiguration
   * @param choice its placement, with the cycles of this phase alone
   */
  public record Phase(Scope nest, double entries, SlotBudget.Choice choice) {}

  /** The outermost loop nests; if one loop holds all others, those in it. */
  public static List<Scope> nests(Circuit circuit) {
    List<Scope> nests = loopsIn(circuit.root(), circuit);
    for (List<Scope> inner = nests; inner.size() == 1; ) {
      inner = loopsIn(inner.get(0), circuit);
      nests = inner.size() > 1 ? inner : nests;
    }
    return nests;
  }

  private static List<Scope> loopsIn(Scope level, Circuit circuit) {
    return circuit.scopes().stream()
        .filter(scope -> scope.kind() == Scope.Kind.LOOP && scope.parent().level().equals(level))
        .toList();
  }

  /**
   * Places each phase.
   *
   * @param whole the kernel's frontier, of which the budget must allow the first choice
   * @param budget if none, the fewest slots with which every phase keeps its best rate
   */
  public static Phases of(
      Placer placer, List<SlotBudget.Choice> whole, Allocation.Trim trim, OptionalLong budget) {
    Circuit circuit = placer.unbuffered().get();
    List<Scope> nests = nests(circuit);
    Allocation fastest = whole.get(whole.size() - 1).allocation();
    List<List<SlotBudget.Choice>> frontiers =
        nests.stream()
            .map(nest -> placer.under(placer.workload().without(otherLoops(nest, nests, circuit))))
            .map(alone -> withLeast(SlotBudget.frontier(alone, fastest, trim), alone, whole.get(0)))
            .toList();
    long slots =
        budget.orElse(
            frontiers.stream()
                .mapToLong(frontier -> frontier.get(frontier.size() - 1).slots())
                .reduce(whole.get(0).slots(), Math::max));
    Map<Scope, Double> visits = placer.workload().visits(circuit);
    return new Phases(
        slots,
        SlotBudget.within(slots, whole).orElseThrow(),
        IntStream.range(0, nests.size())
            .mapToObj(
                i ->
                    new Phase(
                        nests.get(i),
                        requireNonNull(visits.get(nests.get(i).parent()))
                            * (double) placer.workload().calls(),
                        SlotBudget.within(slots, frontiers.get(i)).orElseThrow()))
            .toList());
  }

  /** Whatever budget the whole kernel fits, each phase fits too. */
  private static List<SlotBudget.Choice> withLeast(
      List<SlotBudget.Choice> frontier, Placer alone, SlotBudget.Choice least) {
    return Frontier.of(
        Stream.concat(
                frontier.stream(), Stream.of(SlotBudget.Choice.of(alone.place(least.allocation()))))
            .toList(),
        SlotBudget.Choice::slots,
        SlotBudget.Choice::cycles);
  }

  private static Set<Integer> otherLoops(Scope nest, List<Scope> nests, Circuit circuit) {
    List<Scope> scopes = circuit.scopes();
    return IntStream.range(0, scopes.size())
        .filter(i -> scopes.get(i).kind() == Scope.Kind.LOOP)
        .filter(
            i ->
                nests.stream()
                    .anyMatch(
                        other ->
                            !other.equals(nest)
                                && (other.equals(scopes.get(i))
                                    || other.childToward(scopes.get(i)) != null)))
        .boxed()
        .collect(Collectors.toSet());
  }

  public double phaseCycles() {
    return phases.stream().mapToDouble(phase -> phase.choice().cycles()).sum();
  }

  public double reconfigurations() {
    return phases.stream().mapToDouble(Phase::entries).sum();
  }

  /**
   * The single circuit's cycles over those of the phases, at that cost for each reconfiguration.
   */
  public double speedUp(long reconfiguration) {
    return single.cycles() / (phaseCycles() + reconfigurations() * (double) reconfiguration);
  }

  /** The cost of a reconfiguration at which nothing is gained; negative if nothing ever is. */
  public double breakEven() {
    return (single.cycles() - phaseCycles()) / Math.max(1, reconfigurations());
  }
}
