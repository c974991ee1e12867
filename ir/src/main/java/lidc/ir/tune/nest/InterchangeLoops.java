package lidc.ir.tune.nest;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Dependences;
import lidc.ir.depend.Shift;
import lidc.ir.region.Region;
import lidc.ir.tune.Latency;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;

/**
 * Swaps the two innermost loops of a perfect, rectangular nest, if only the other order starts an
 * iteration in every cycle: because a dependence moves outward, or a word stays in a register.
 */
public final class InterchangeLoops implements TuningPass {
  /**
   * A legal swap.
   *
   * @param nest without its totals
   * @param control the part of the inner loop that steps and tests its counters
   */
  private record Swap(Nest nest, List<Total> totals, ItemFlow flow, Set<Value> control) {}

  /** An integer sum, or its kin, over both loops. Its phis stay where they are. */
  private record Total(Region.Carried outer, Region.Carried inner) {}

  @Override
  public String name() {
    return "interchange-loops";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    var survey = new Survey(function, tuning);
    var rewriter = new NestRewriter();
    for (Region.Loop loop : survey.places().loops()) {
      Nest.of(loop)
          .flatMap(nest -> legal(nest, survey))
          .filter(swap -> isGranted(swap, survey))
          .ifPresent(
              swap ->
                  rewriter.plan(loop, () -> new NestRewriter.Rewritten(swapped(swap), Map.of())));
    }
    return rewriter.apply(function, survey.body());
  }

  private static List<Total> totals(Nest nest) {
    Set<Value> used = Steps.used(Steps.join(nest.inner().body().steps(), nest.epilogue()));
    used.addAll(List.of(nest.inner().condition(), nest.outer().condition()));
    return nest.inner().carried().stream()
        .filter(inner -> ItemFlow.isOrderless(inner) && !used.contains(inner.next()))
        .filter(
            inner ->
                Stream.concat(nest.carried().stream(), nest.inner().carried().stream())
                        .filter(other -> other.next().equals(inner.next()))
                        .count()
                    == 2)
        .flatMap(
            inner ->
                nest.carried().stream()
                    .filter(
                        outer ->
                            outer.phi().equals(inner.initial())
                                && outer.next().equals(inner.next())
                                && outer.phi().userCount() == 1)
                    .map(outer -> new Total(outer, inner)))
        .toList();
  }

  private static Optional<Swap> legal(Nest whole, Survey survey) {
    List<Total> totals = totals(whole);
    Set<Region.Carried> staying =
        totals.stream()
            .flatMap(total -> Stream.of(total.outer(), total.inner()))
            .collect(Collectors.toSet());
    UnaryOperator<Region.Loop> bare =
        loop ->
            Steps.rebuilt(
                loop,
                loop.carried().stream().filter(value -> !staying.contains(value)).toList(),
                loop.body());
    var nest =
        new Nest(
            List.of(bare.apply(whole.outer())),
            whole.before(),
            whole.guard(),
            bare.apply(whole.inner()),
            whole.after());
    List<Instruction> results =
        survey.resultsOf(whole.outer()).stream()
            .filter(result -> staying.stream().noneMatch(value -> value.next().equals(result)))
            .toList();
    Wishes.Wish wish = survey.wish(Mechanism.INTERCHANGE, nest.loops());
    Region.Loop outer = nest.outer();
    Optional<String> fixed = Survey.fixedOrder(outer);
    if (fixed.isPresent()) {
      return survey.refuse(wish, fixed.get());
    }
    ItemFlow flow = ItemFlow.of(nest, results).orElse(null);
    if (flow == null || !isPerfect(nest, flow)) {
      return survey.refuse(wish, "the outer loop does more than repeat the inner one");
    }
    Region.Loop inner = nest.inner();
    Set<Value> phis = inner.carried().stream().map(Region.Carried::phi).collect(Collectors.toSet());
    Set<Instruction> own = Steps.defined(List.of(inner));
    Set<Value> control =
        Steps.slice(Stream.concat(phis.stream(), Stream.of(inner.condition())).toList(), own);
    if (!control.stream()
            .allMatch(
                value ->
                    survey.places().isInvariant(value, outer)
                        || phis.contains(value)
                        || (own.contains(value) && ((Instruction) value).opcode().isPure()))
        || (nest.guard() != null
            && !survey.places().isInvariant(nest.guard().conditional().condition(), outer))) {
      return survey.refuse(
          wish,
          "the inner loop's bounds, or a value that it carries, depend on data or on the outer loop");
    }
    List<Instruction> accesses = Steps.accesses(List.of(inner));
    for (Instruction first : accesses) {
      if (accesses.stream()
          .anyMatch(
              second ->
                  Survey.conflict(first, second)
                      && meet(first, second, Shift.LATER, Shift.EARLIER, survey))) {
        return survey.refuse(
            wish, "it may reverse a dependence through '" + first.memory().name() + "'");
      }
    }
    return Optional.of(new Swap(nest, totals, flow, control));
  }

  private static boolean isPerfect(Nest nest, ItemFlow flow) {
    Nest.Guard guard = nest.guard();
    boolean onlySkips =
        guard == null
            || (guard.conditional().merges().isEmpty()
                && Steps.all(List.of(guard.remainder())).count() == 1);
    return onlySkips
        && flow.late().isEmpty()
        && flow.results().isEmpty()
        && flow.epilogue().size() == (guard == null ? 0 : 1)
        && Steps.mayRepeat(nest.prologue(), nest.outer());
  }

  private static boolean meet(
      Instruction first, Instruction second, Shift outer, Shift inner, Survey survey) {
    var shifts =
        new ArrayList<>(
            Collections.nCopies(survey.places().of(first).loops().size() - 2, Shift.NONE));
    shifts.addAll(List.of(outer, inner));
    return survey.dependences().mayMeet(first, second, shifts);
  }

  private static boolean isGranted(Swap swap, Survey survey) {
    Nest nest = swap.nest();
    Wishes.Wish wish = survey.wish(Mechanism.INTERCHANGE, nest.loops());
    if (wish.isForbidden()
        || (!wish.isForced()
            && survey.isForced(nest.loops(), Mechanism.INTERLEAVE, Mechanism.JAM))) {
      return false;
    }
    long before = interval(nest, swap.flow(), false, survey);
    long after = interval(nest, swap.flow(), true, survey);
    // At any longer interval, interleaving or a window of registers may do better in the old order.
    boolean pays = after == 1 && before > 1;
    return (wish.isForced() || pays)
        && survey
            .tuning()
            .grant(
                wish,
                0,
                nest.outer().source().location(),
                "this loop changes places with the loop at line "
                    + nest.inner().source().location().line()
                    + ", for an interval of about "
                    + after
                    + " in place of "
                    + before);
  }

  /** The cycles of an iteration of the innermost loop, in the old order or the new. */
  private static long interval(Nest nest, ItemFlow flow, boolean swapped, Survey survey) {
    Region.Loop innermost = swapped ? nest.outer() : nest.inner();
    Set<Instruction> own = Steps.defined(List.of(nest.outer()));
    Set<Value> counters =
        innermost.carried().stream().map(Region.Carried::phi).collect(Collectors.toSet());
    List<Instruction> all = Steps.accesses(swapped ? List.of(nest.outer()) : List.of(nest.inner()));
    // A word stays in a register if its index stands still, and no other access to it is in
    // conflict.
    Predicate<Instruction> isHeld =
        access ->
            Collections.disjoint(Steps.slice(List.of(access.operand(0)), own), counters)
                && all.stream()
                    .allMatch(
                        other ->
                            !Survey.conflict(access, other)
                                || other.operand(0).equals(access.operand(0))
                                || !meet(
                                    access,
                                    other,
                                    swapped ? Shift.ANY : Shift.NONE,
                                    swapped ? Shift.NONE : Shift.ANY,
                                    survey));
    Latency latency = survey.tuning().latency();
    double trips = Math.max(1, survey.tuning().trips(innermost).orElse(Interleaving.USUAL_TRIPS));
    double recurrence =
        swapped
            ? Interleaving.advanceTime(nest, flow, latency)
            : Recurrence.throughValues(innermost, latency);
    for (Instruction write : all) {
      for (Instruction read : all) {
        if (read.opcode() == Opcode.READ && Survey.conflict(write, read)) {
          double time = Recurrence.throughMemory(read, write, nest.inner().body(), latency);
          recurrence =
              Math.max(
                  recurrence,
                  isHeld.test(read) && isHeld.test(write)
                      ? time - latency.of(read) - latency.of(write)
                      : time / distance(write, read, swapped, trips, survey));
        }
      }
    }
    return Math.max(
        Steps.busiestPort(all, access -> isHeld.test(access) ? 0 : 1), Math.round(recurrence));
  }

  /**
   * The iterations from a write to a read of its word, in the same run of the innermost loop or the
   * next.
   */
  private static double distance(
      Instruction write, Instruction read, boolean swapped, double trips, Survey survey) {
    BiPredicate<Shift, Shift> meets =
        (around, within) ->
            meet(write, read, swapped ? within : around, swapped ? around : within, survey);
    if (meets.test(Shift.NONE, Shift.LATER)) {
      return IntStream.range(1, Dependences.FAR)
          .filter(steps -> meets.test(Shift.NONE, Shift.of(steps)))
          .findFirst()
          .orElse(Dependences.FAR);
    }
    return meets.test(Shift.LATER, Shift.ANY) ? trips : Double.POSITIVE_INFINITY;
  }

  private static List<Region.Step> swapped(Swap swap) {
    Nest nest = swap.nest();
    Map<Boolean, List<Region.Step>> controls =
        nest.inner().body().steps().stream()
            .collect(
                Collectors.partitioningBy(
                    step ->
                        step instanceof Region.Operation operation
                            && swap.control().contains(operation.instruction())));
    List<Region.Step> work =
        Steps.join(
            Steps.join(nest.prologue(), requireNonNull(controls.get(false))),
            swap.flow().advance());
    Region.Loop within =
        Steps.rebuilt(
            nest.outer(),
            Stream.concat(nest.carried().stream(), swap.totals().stream().map(Total::inner))
                .toList(),
            new Region(work));
    Region.Loop loop =
        Steps.rebuilt(
            nest.inner(),
            Stream.concat(nest.inner().carried().stream(), swap.totals().stream().map(Total::outer))
                .toList(),
            new Region(Steps.join(requireNonNull(controls.get(true)), List.of(within))));
    Nest.Guard guard = nest.guard();
    return List.of(guard == null ? loop : guard.around(List.of(loop)));
  }
}
