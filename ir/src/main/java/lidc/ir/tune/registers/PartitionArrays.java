package lidc.ir.tune.registers;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Partition;
import lidc.ir.depend.Dependences;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.tune.Tuning;

/**
 * Splits the arrays that {@code #pragma HLS array_partition} names. It changes ports, so it runs at
 * every level of optimisation.
 */
public final class PartitionArrays {
  public static final String NAME = "partition-arrays";

  private PartitionArrays() {}

  public static boolean isNeeded(Kernel kernel) {
    return kernel.memories().stream().anyMatch(memory -> memory.partition().isSplit());
  }

  /** Changes the kernel that {@code tuning} holds. */
  public static void run(Tuning tuning) {
    var banks = new HashMap<Memory, List<Memory>>();
    for (Memory memory : tuning.kernel().memories()) {
      if (memory.partition().isSplit()) {
        banks.put(memory, Banking.split(memory, layoutOf(memory, memory.partition()), tuning));
      }
    }
    for (Function function : tuning.kernel().functions()) {
      Region body = Regions.of(function);
      var edits = new Edits(function, body);
      var banking = new Banking(new Dependences(function, body), edits);
      body.operations()
          .filter(access -> Accesses.isAccess(access) && banks.containsKey(access.memory()))
          .forEach(
              access ->
                  banking.rewrite(
                      access,
                      layoutOf(access.memory(), access.memory().partition()),
                      requireNonNull(banks.get(access.memory()))));
      banking.finish(function);
    }
    tuning.noteAccesses();
  }

  /** An inner memory has a word at every address, and its banks must have them all. */
  static Partition layoutOf(Memory memory, Partition partition) {
    return memory.kind() == Memory.Kind.OUTSIDE
        ? partition
        : partition.covering(1L << memory.addressWidth());
  }
}
