package lidc.ir.region;

import java.util.List;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Value;
import lidc.ir.source.Location;

/**
 * A sequence of steps that run equally often: a function's body, a loop's body or an arm. A use may
 * name a value of its own region, of a region around it, or of the body of a loop that has ended; a
 * value leaves an arm only through a {@link Merge}. Regions are equal by identity.
 */
public final class Region {
  private final List<Step> steps;

  public Region(List<Step> steps) {
    this.steps = steps;
  }

  public List<Step> steps() {
    return steps;
  }

  /** The instructions of this region and of all inside it, in program order. */
  public Stream<Instruction> operations() {
    return steps.stream()
        .flatMap(
            step -> {
              if (step instanceof Conditional conditional) {
                return Stream.concat(
                    conditional.ifTrue().operations(), conditional.ifFalse().operations());
              }
              return step instanceof Loop loop
                  ? loop.body().operations()
                  : Stream.of(((Operation) step).instruction());
            });
  }

  /** One thing that a region does, in program order. */
  public sealed interface Step {}

  /** An instruction that is neither a phi nor a terminator. */
  public record Operation(Instruction instruction) implements Step {}

  /**
   * Runs one of two arms, either of which may be empty.
   *
   * @param isTrueArmLate a hint from the last passes: the true arm is rare, and its values come
   *     late
   */
  public record Conditional(
      Value condition,
      Region ifTrue,
      Region ifFalse,
      List<Merge> merges,
      Location location,
      boolean isTrueArmLate)
      implements Step {
    public Conditional(
        Value condition, Region ifTrue, Region ifFalse, List<Merge> merges, Location location) {
      this(condition, ifTrue, ifFalse, merges, location, false);
    }
  }

  /**
   * Runs its body, and runs it again while {@code condition} equals {@code repeatsOn}.
   *
   * @param trips how often the body runs each time, or 0 if that is not known
   */
  public record Loop(
      LoopSource source,
      List<Carried> carried,
      Region body,
      Value condition,
      boolean repeatsOn,
      long trips)
      implements Step {}

  /** A phi at the end of a conditional. */
  public record Merge(Instruction phi, Value ifTrue, Value ifFalse) {}

  /** A phi at the head of a loop. */
  public record Carried(Instruction phi, Value initial, Value next) {}
}
