package lidc.ir.opt;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.DominatorTree;
import lidc.ir.opt.bits.LinearSum;
import org.jspecify.annotations.Nullable;

/**
 * Names the contents of each memory during a preorder walk of the dominator tree. A new version
 * starts at each WRITE, and at each join to which different versions may come.
 */
final class MemoryVersions {
  private static final int MOST_WRITES_PASSED = 32;

  /** The contents of one memory from some point on. Versions are equal by identity. */
  static final class Version {
    private final Block block;
    private final @Nullable Version previous;
    private final @Nullable Instruction write;

    private Version(Block block, @Nullable Version previous, @Nullable Instruction write) {
      this.block = block;
      this.previous = previous;
      this.write = write;
    }

    /** The word that the version's own WRITE put, whole, at an index, if it did. */
    Optional<Value> wordAt(Value index) {
      return write != null && !write.hasStrobes() && write.operand(0).equals(index)
          ? Optional.of(write.operand(1))
          : Optional.empty();
    }
  }

  private final DominatorTree dominators;
  private final Block entry;
  private final Map<Block, List<Memory>> joins = new HashMap<>();
  private final Map<Memory, Version> latest = new HashMap<>();
  private final Map<Value, LinearSum> sums = new HashMap<>();

  MemoryVersions(Function function, DominatorTree dominators) {
    this.dominators = dominators;
    this.entry = function.entry();
    var writers = new LinkedHashMap<Memory, Set<Block>>();
    for (Instruction write : function.instructions()) {
      for (Memory memory : write.writtenMemories()) {
        writers.computeIfAbsent(memory, unused -> new LinkedHashSet<>()).add(write.block());
      }
    }
    writers.forEach(
        (memory, blocks) -> {
          for (Block join : dominators.iteratedFrontier(blocks)) {
            joins.computeIfAbsent(join, unused -> new ArrayList<>()).add(memory);
          }
        });
  }

  void enter(Block block) {
    for (Memory memory : joins.getOrDefault(block, List.of())) {
      latest.put(memory, new Version(block, current(memory, block), null));
    }
  }

  void record(Instruction write) {
    Instruction known = write.isVolatile() || write.opcode() == Opcode.CALL ? null : write;
    for (Memory memory : write.writtenMemories()) {
      latest.put(memory, new Version(write.block(), current(memory, write.block()), known));
    }
  }

  /** The oldest version that is known to agree with the present one at the index of a READ. */
  Version seenBy(Instruction read) {
    Version version = current(read.memory(), read.block());
    for (int passed = 0; passed < MOST_WRITES_PASSED; passed++) {
      Instruction write = version.write;
      if (write == null || !indexOf(write).differsFrom(indexOf(read))) {
        break;
      }
      version = requireNonNull(version.previous);
    }
    return version;
  }

  private LinearSum indexOf(Instruction access) {
    return sums.computeIfAbsent(
        access.operand(0), index -> new LinearSum(index, (sum, factor) -> true));
  }

  private Version current(Memory memory, Block block) {
    Version version = latest.computeIfAbsent(memory, unused -> new Version(entry, null, null));
    while (!dominators.dominates(version.block, block)) {
      version = requireNonNull(version.previous);
    }
    latest.put(memory, version);
    return version;
  }
}
