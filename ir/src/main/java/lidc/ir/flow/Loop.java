package lidc.ir.flow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import org.jspecify.annotations.Nullable;

/** A natural loop: a header, and the blocks that reach one of its back edges without passing it. */
public final class Loop {
  /** An edge that leaves a loop. */
  public record Exit(Block inside, Block outside) {}

  final Set<Block> blocks = new LinkedHashSet<>();
  final List<Loop> children = new ArrayList<>();
  @Nullable Loop parent;

  private final Block header;

  Loop(Block header) {
    this.header = header;
  }

  public Block header() {
    return header;
  }

  public @Nullable Loop parent() {
    return parent;
  }

  public List<Loop> children() {
    return Collections.unmodifiableList(children);
  }

  /** All blocks, those of inner loops too, in reverse post-order. */
  public Set<Block> blocks() {
    return Collections.unmodifiableSet(blocks);
  }

  public boolean contains(Block block) {
    return blocks.contains(block);
  }

  /** Whether a value is defined outside the loop. */
  public boolean isInvariant(Value value) {
    return !(value instanceof Instruction instruction && contains(instruction.block()));
  }

  /** The sources of the back edges. */
  public List<Block> latches() {
    return header.predecessors().stream().filter(this::contains).toList();
  }

  /** The header's predecessors outside the loop. */
  public List<Block> entries() {
    return header.predecessors().stream().filter(block -> !contains(block)).toList();
  }

  /** The one block that enters the loop, if it goes nowhere else. */
  public Optional<Block> preheader() {
    List<Block> entries = entries();
    return entries.size() == 1 && entries.get(0).successors().size() == 1
        ? Optional.of(entries.get(0))
        : Optional.empty();
  }

  public List<Exit> exits() {
    var exits = new ArrayList<Exit>();
    for (Block block : blocks) {
      for (Block successor : block.successors()) {
        if (!contains(successor)) {
          exits.add(new Exit(block, successor));
        }
      }
    }
    return exits;
  }
}
