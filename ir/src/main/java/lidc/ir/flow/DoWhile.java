package lidc.ir.flow;

import lidc.ir.cdfg.Block;
import java.util.List;
import java.util.Optional;
import lidc.ir.cdfg.Value;

/**
 * A loop with one way in and one latch, whose branch is the only way out.
 *
 * @param entry the header's one predecessor outside the loop
 */
public record DoWhile(Loop loop, Block entry, Block latch) {
  public static Optional<DoWhile> of(Loop loop) {
    List<Block> entries = loop.entries();
    List<Block> latches = loop.latches();
    List<Loop.Exit> exits = loop.exits();
    boolean fits =
        entries.size() == 1
            && latches.size() == 1
            && exits.size() == 1
            && exits.get(0).inside().equals(latches.get(0));
    return fits ? Optional.of(new DoWhile(loop, entries.get(0), latches.get(0))) : Optional.empty();
  }

  /** The loops of this form in a function, innermost first. */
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

  public Block exit() {
    return latch.successors().get(repeatsOn() ? 1 : 0);
  }
}
