package lidc.ir.kernel;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.BlockOrder;
import org.jspecify.annotations.Nullable;

/**
 * What each pointer value may point to, traced through offsets, phis and selects. Pointers that
 * come from memory or from integers are not followed.
 */
final class PointerTargets {
  /**
   * The possible targets of one pointer. An undefined pointer has none.
   *
   * @param objects all of them, or two if there are more
   * @param untraced a source that is no object's address, if there is one
   */
  record Targets(List<Variable> objects, boolean mayBeNull, @Nullable Value untraced) {
    static final Targets NONE = new Targets(List.of(), false, null);

    /** Whether there is at most one object, and nothing else but null. */
    boolean isResolved() {
      return untraced == null && objects.size() <= 1;
    }

    /** The one object of a resolved pointer. */
    Optional<Variable> object() {
      return isResolved() ? objects.stream().findFirst() : Optional.empty();
    }

    Targets or(Targets other) {
      return new Targets(
          Stream.concat(objects.stream(), other.objects.stream()).distinct().limit(2).toList(),
          mayBeNull || other.mayBeNull,
          untraced != null ? untraced : other.untraced);
    }
  }

  private final Map<Value, Targets> derived = new HashMap<>();

  PointerTargets(Function body) {
    var work = new ArrayDeque<Instruction>(BlockOrder.instructions(body));
    while (!work.isEmpty()) {
      Instruction pointer = work.pop();
      if (isDerived(pointer)) {
        Targets old = of(pointer);
        Targets targets =
            pointer.operands().stream()
                .filter(operand -> operand.type().isPointer())
                .map(this::of)
                .reduce(old, Targets::or);
        if (!targets.equals(old)) {
          derived.put(pointer, targets);
          work.addAll(pointer.users());
        }
      }
    }
  }

  Targets of(Value pointer) {
    if (pointer instanceof Address address && address.symbol() instanceof Variable object) {
      return new Targets(List.of(object), false, null);
    }
    if (pointer instanceof Constant constant && constant.bits() == 0) {
      return new Targets(List.of(), true, null);
    }
    if (pointer instanceof Undefined
        || (pointer instanceof Instruction instruction && isDerived(instruction))) {
      return derived.getOrDefault(pointer, Targets.NONE);
    }
    return new Targets(List.of(), false, pointer);
  }

  /** Whether an instruction makes a pointer from other pointers. */
  static boolean isDerived(Instruction instruction) {
    Opcode opcode = instruction.opcode();
    return instruction.type().isPointer()
        && (opcode == Opcode.OFFSET || opcode == Opcode.PHI || opcode == Opcode.SELECT);
  }
}
