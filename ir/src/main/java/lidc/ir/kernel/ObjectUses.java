package lidc.ir.kernel;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Variable;
import lidc.ir.pointer.Access;

/** How a kernel uses each object. */
final class ObjectUses {
  /** A larger struct behind a pointer is an array of one, rather than two very wide ports. */
  private static final int MOST_REFERENCE_BYTES = 256;

  private final Function body;
  private final Map<Variable, List<Access>> accesses = new LinkedHashMap<>();

  ObjectUses(Function body, List<Access> all) {
    this.body = body;
    all.forEach(this::add);
  }

  void add(Access access) {
    accesses.computeIfAbsent(access.object(), unused -> new ArrayList<>()).add(access);
  }

  /** The objects that are loaded or stored, in the order of their first accesses. */
  Set<Variable> objects() {
    return Collections.unmodifiableSet(accesses.keySet());
  }

  List<Access> accesses(Variable object) {
    return accesses.getOrDefault(object, List.of());
  }

  boolean isWritten(Variable object) {
    return !accesses(object).stream().allMatch(Access::isLoad);
  }

  /** Whether the object is used as one value, whose accesses need not keep their number. */
  boolean isPlainScalar(Variable object) {
    Shape shape = object.shape();
    boolean single =
        switch (shape.form()) {
          case SINGLE -> shape.elementBytes() <= MOST_REFERENCE_BYTES;
          case POINTER ->
              shape.elementBytes() <= MOST_REFERENCE_BYTES
                  && (!shape.element().isVoid() || shape.elementBytes() > 1)
                  && accesses(object).stream()
                      .allMatch(access -> access.isFixedWithin(shape.elementBytes()));
          case ARRAY -> false;
        };
    return single
        && accesses(object).stream().noneMatch(access -> access.instruction().isVolatile());
  }

  /**
   * Whether some path reads a byte before it writes it, or leaves a byte of a written object alone.
   */
  boolean needsOldValue(Variable object) {
    int size = object.shape().elementBytes();
    List<Access> all = accesses(object);
    if (!isWritten(object)
        || !all.stream()
            .allMatch(access -> access.function().equals(body) && access.isFixedWithin(size))) {
      return true;
    }
    var starts = new TreeSet<Long>(Set.of(0L));
    all.forEach(
        access ->
            starts.addAll(
                List.of(access.stride().residue(), access.stride().residue() + access.size())));
    return starts.headSet((long) size).stream().anyMatch(at -> mayKeep(all, at));
  }

  private boolean mayKeep(List<Access> all, long at) {
    var firstAccesses = new HashMap<Block, Opcode>();
    all.stream()
        .filter(
            access ->
                access.stride().residue() <= at && at < access.stride().residue() + access.size())
        .map(Access::instruction)
        .forEach(access -> firstAccesses.putIfAbsent(access.block(), access.opcode()));
    var seen = new HashSet<Block>();
    var work = new ArrayDeque<Block>(List.of(body.entry()));
    while (!work.isEmpty()) {
      Block block = work.pop();
      Opcode first = firstAccesses.getOrDefault(block, block.terminator().opcode());
      if (first == Opcode.LOAD || first == Opcode.RETURN) {
        return true;
      }
      if (first != Opcode.STORE) {
        block.successors().stream().filter(seen::add).forEach(work::push);
      }
    }
    return false;
  }
}
