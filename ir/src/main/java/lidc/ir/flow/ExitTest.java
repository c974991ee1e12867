package lidc.ir.flow;

import java.util.List;
import java.util.Optional;
import lidc.ir.cdfg.Value;

/**
 * A comparison of a counter plus a constant with an invariant bound, without which a loop does not
 * repeat.
 *
 * @param fact the comparison, and its value on the back edge
 * @param offset what is added to the counter's phi before the comparison
 * @param repeatsWhile has the counter on its left and the bound on its right
 */
public record ExitTest(Fact fact, Counter counter, long offset, Relation repeatsWhile) {
  /** The tests that are the latch's condition, or a necessary part of it. */
  public static List<ExitTest> all(DoWhile loop) {
    return loop.repetition().consequences().stream()
        .distinct()
        .flatMap(fact -> of(loop, fact).stream())
        .toList();
  }

  static Optional<ExitTest> of(DoWhile loop, Fact fact) {
    return fact.relation()
        .flatMap(test -> match(loop, fact, test).or(() -> match(loop, fact, test.mirrored())));
  }

  private static Optional<ExitTest> match(DoWhile loop, Fact fact, Relation relation) {
    if (!loop.loop().isInvariant(relation.right())) {
      return Optional.empty();
    }
    Displaced tested = Displaced.of(relation.left());
    return Counter.of(loop, tested.base())
        .map(counter -> new ExitTest(fact, counter, tested.offset(), relation));
  }

  public Value bound() {
    return repeatsWhile.right();
  }
}
