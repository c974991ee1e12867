package lidc.ir.flow;

import java.util.List;
import java.util.Optional;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Value;

/**
 * A loop with one way in and one latch, whose branch is a way out.
 *
 * @param entry the header's one predecessor outside the loop
 */
public record DoWhile(Loop loop, Block entry, Block latch, boolean hasEarlyExit) {
  /** Recognises a loop whose latch is its only way out. */
  public static Optional<DoWhile> of(Loop loop) {
    return allowingEarlyExits(loop).filter(form -> !form.hasEarlyExit);
  }

  public static Optional<DoWhile> allowingEarlyExits(Loop loop) {
    List<Block> entries = loop.entries();
    List<Block> latches = loop.latches();
    if (entries.size() != 1
        || latches.size() != 1
        || latches.get(0).successors().stream().allMatch(loop::contains)) {
      return Optional.empty();
    }
    return Optional.of(new DoWhile(loop, entries.get(0), latches.get(0), loop.exits().size() > 1));
  }

  /** The loops whose latch is their only way out, innermost first. */
  public static List<DoWhile> all(LoopForest forest) {
    return forest.innermostFirst().stream().flatMap(loop -> of(loop).stream()).toList();
  }

  public Value condition() {
    return latch.terminator().operand(0);
  }

  /** The value of the condition on which the body runs again. */
  public boolean repeatsOn() {
    return latch.successors().get(0).equals(loop.header());
  }

  /** What holds on the back edge. */
  public Fact repetition() {
    return new Fact(condition(), repeatsOn());
  }

  public Block exit() {
    return latch.successors().get(repeatsOn() ? 1 : 0);
  }
}
