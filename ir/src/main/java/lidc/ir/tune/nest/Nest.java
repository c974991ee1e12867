package lidc.ir.tune.nest;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import org.jspecify.annotations.Nullable;

/**
 * An innermost loop, and the loops around it that hold no other. An iteration of the last of those
 * levels is an <em>item</em>: it runs {@code before}, the inner loop, and {@code after}.
 *
 * @param levels outermost first; the steps between two of them are part of each item
 * @param guard the conditional in which the inner loop stands, if any
 */
record Nest(
    List<Region.Loop> levels,
    List<Region.Step> before,
    @Nullable Guard guard,
    Region.Loop inner,
    List<Region.Step> after) {
  /** A conditional whose arm of this {@code sense} has the inner loop between other steps. */
  record Guard(
      Region.Conditional conditional,
      boolean sense,
      List<Region.Step> before,
      List<Region.Step> after) {
    /** The conditional without the inner loop and what precedes it. */
    Region.Conditional remainder() {
      return around(after);
    }

    /** The conditional with other steps in the arm of the inner loop. */
    Region.Conditional around(List<Region.Step> steps) {
      var arm = new Region(steps);
      return new Region.Conditional(
          conditional.condition(),
          sense ? arm : conditional.ifTrue(),
          sense ? conditional.ifFalse() : arm,
          conditional.merges(),
          conditional.location());
    }
  }

  /** A sequence in which one step holds all loops. */
  private record Cut(List<Region.Step> before, Region.Step step, List<Region.Step> after) {
    static Optional<Cut> of(Region region) {
      List<Region.Step> steps = region.steps();
      int[] at =
          IntStream.range(0, steps.size())
              .filter(i -> Steps.holdsLoop(steps.get(i)))
              .limit(2)
              .toArray();
      return at.length == 1
          ? Optional.of(
              new Cut(
                  steps.subList(0, at[0]),
                  steps.get(at[0]),
                  steps.subList(at[0] + 1, steps.size())))
          : Optional.empty();
    }

    Optional<Region.Loop> innermost() {
      return step instanceof Region.Loop loop
              && loop.body().steps().stream().noneMatch(Steps::holdsLoop)
          ? Optional.of(loop)
          : Optional.empty();
    }
  }

  /** The nest of one level, if that loop holds exactly one other. */
  static Optional<Nest> of(Region.Loop outer) {
    return of(outer, outer.body());
  }

  /** The same for a part of the loop's body. */
  static Optional<Nest> of(Region.Loop outer, Region part) {
    return Cut.of(part)
        .flatMap(
            cut ->
                cut.step() instanceof Region.Conditional conditional
                    ? guarded(outer, cut, conditional)
                    : cut.innermost()
                        .map(
                            inner ->
                                new Nest(List.of(outer), cut.before(), null, inner, cut.after())));
  }

  private static Optional<Nest> guarded(
      Region.Loop outer, Cut cut, Region.Conditional conditional) {
    boolean sense = conditional.ifTrue().steps().stream().anyMatch(Steps::holdsLoop);
    if (sense && conditional.ifFalse().steps().stream().anyMatch(Steps::holdsLoop)) {
      return Optional.empty();
    }
    return Cut.of(sense ? conditional.ifTrue() : conditional.ifFalse())
        .flatMap(
            arm ->
                arm.innermost()
                    .map(
                        inner ->
                            new Nest(
                                List.of(outer),
                                cut.before(),
                                new Guard(conditional, sense, arm.before(), arm.after()),
                                inner,
                                cut.after())));
  }

  /**
   * This nest with one more level, if each item can do that level's own work again, and if the
   * levels so far always start from the same values.
   */
  Optional<Nest> within(Region.Loop around, Places places) {
    return Cut.of(around.body())
        .filter(cut -> cut.step() instanceof Region.Loop)
        .filter(cut -> Steps.mayRepeat(cut.before(), around))
        .filter(
            cut -> new Region(cut.after()).operations().allMatch(step -> step.opcode().isPure()))
        .filter(
            cut ->
                carried().stream().allMatch(value -> places.isInvariant(value.initial(), around)))
        .map(
            cut ->
                new Nest(
                    Stream.concat(Stream.of(around), levels.stream()).toList(),
                    Steps.join(cut.before(), before),
                    guard,
                    inner,
                    Steps.join(after, cut.after())));
  }

  Region.Loop outermost() {
    return levels.get(0);
  }

  /** The levels and the inner loop. */
  List<Region.Loop> loops() {
    return Stream.concat(levels.stream(), Stream.of(inner)).toList();
  }

  /** The loop directly around the inner one. */
  Region.Loop outer() {
    return levels.get(levels.size() - 1);
  }

  /** What the levels carry from item to item. */
  List<Region.Carried> carried() {
    return levels.stream().flatMap(level -> level.carried().stream()).toList();
  }

  /** All that an item does before the inner loop, whether guarded or not. */
  List<Region.Step> prologue() {
    return guard == null ? before : Steps.join(before, guard.before());
  }

  /** All that an item does after the inner loop. */
  List<Region.Step> epilogue() {
    return guard == null ? after : Steps.join(List.of(guard.remainder()), after);
  }

  /** How many items there are; 0 if that is not known, or beyond all simulation. */
  long items() {
    double items =
        levels.stream().mapToDouble(level -> (double) level.trips()).reduce(1, (a, b) -> a * b);
    return items <= Integer.MAX_VALUE ? (long) items : 0;
  }

  /** Whether the inner loop makes the same trips for each item. */
  boolean isUniform(Places places) {
    var deciding = new ArrayList<Value>();
    if (inner.trips() == 0) {
      deciding.add(inner.condition());
    }
    if (guard != null) {
      deciding.add(guard.conditional().condition());
    }
    Set<Instruction> own = Steps.defined(List.of(outermost()));
    Set<Value> innerPhis =
        inner.carried().stream().map(Region.Carried::phi).collect(Collectors.toSet());
    return Steps.slice(deciding, own).stream()
        .allMatch(
            value ->
                places.isInvariant(value, outermost())
                    || innerPhis.contains(value)
                    || ((Instruction) value).opcode().isPure());
  }
}
