package lidc.ir.lower;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.region.Region;
import org.jspecify.annotations.Nullable;

/**
 * Which accesses must keep their program order. Each order class has one token, and is named by a
 * memory of it. An exclusive access follows every earlier access of its class; any other follows
 * only the exclusive ones.
 */
final class Ordering {
  /** The classes that a region touches, and those of them that it touches exclusively. */
  record Footprint(Set<Memory> touched, Set<Memory> exclusive) {}

  private final boolean chainAll;
  private final Map<Memory, Memory> classes = new HashMap<>();
  private final Map<Region, Footprint> footprints = new HashMap<>();

  /** With {@code chainAll}, all accesses are exclusive and in one class. */
  Ordering(Function body, boolean chainAll) {
    this.chainAll = chainAll;
    List<Instruction> accesses = body.instructions().stream().filter(Ordering::isAccess).toList();
    Memory shared = null;
    for (Instruction access : accesses) {
      if (chainAll || access.isVolatile()) {
        shared = shared == null ? access.memory() : shared;
        classes.put(access.memory(), shared);
      }
    }
    for (Instruction access : accesses) {
      if (access.opcode() == Opcode.WRITE) {
        classes.putIfAbsent(access.memory(), access.memory());
      }
    }
  }

  private static boolean isAccess(Instruction instruction) {
    return instruction.opcode() == Opcode.READ || instruction.opcode() == Opcode.WRITE;
  }

  /** The class of a memory, or null if nothing can affect its reads. */
  @Nullable Memory classOf(Memory memory) {
    return classes.get(memory);
  }

  boolean isExclusive(Instruction access) {
    return chainAll || access.isVolatile() || access.opcode() == Opcode.WRITE;
  }

  Footprint footprint(Region region) {
    Footprint known = footprints.get(region);
    if (known != null) {
      return known;
    }
    var footprint = new Footprint(new LinkedHashSet<>(), new LinkedHashSet<>());
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Operation operation) {
        add(footprint, operation.instruction());
      } else if (step instanceof Region.Conditional conditional) {
        add(footprint, footprint(conditional.ifTrue()));
        add(footprint, footprint(conditional.ifFalse()));
      } else {
        add(footprint, footprint(((Region.Loop) step).body()));
      }
    }
    footprints.put(region, footprint);
    return footprint;
  }

  Footprint footprint(Region.Conditional conditional) {
    return footprint(new Region(List.of(conditional)));
  }

  private void add(Footprint footprint, Instruction instruction) {
    Memory orderClass = isAccess(instruction) ? classOf(instruction.memory()) : null;
    if (orderClass != null) {
      footprint.touched().add(orderClass);
      if (isExclusive(instruction)) {
        footprint.exclusive().add(orderClass);
      }
    }
  }

  private static void add(Footprint footprint, Footprint inner) {
    footprint.touched().addAll(inner.touched());
    footprint.exclusive().addAll(inner.exclusive());
  }
}
