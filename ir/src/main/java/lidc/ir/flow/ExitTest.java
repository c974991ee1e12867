package lidc.ir.flow;

import java.util.Optional;
import lidc.ir.cdfg.Value;

/**
 * The latch condition of a counted loop, which repeats while a counter plus a constant stands in
 * some relation to an invariant bound.
 *
 * @param offset what is added to the counter's phi before the comparison
 * @param repeatsWhile has the counter on its left and the bound on its right
 */
public record ExitTest(Counter counter, long offset, Relation repeatsWhile) {
  public static Optional<ExitTest> of(DoWhile loop) {
    return Relation.of(loop.condition(), loop.repeatsOn())
        .flatMap(relation -> match(loop, relation).or(() -> match(loop, relation.mirrored())));
  }

  private static Optional<ExitTest> match(DoWhile loop, Relation relation) {
    if (!loop.loop().isInvariant(relation.right())) {
      return Optional.empty();
    }
    Displaced tested = Displaced.of(relation.left());
    return Counter.of(loop, tested.base())
        .map(counter -> new ExitTest(counter, tested.offset(), relation));
  }

  public Value bound() {
    return repeatsWhile.right();
  }
}
