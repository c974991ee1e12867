package lidc.ir.kernel;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.BlockOrder;

/**
 * Gives each resolved pointer a twin: the index of the element that it points to. Comparisons and
 * differences of pointers are rewritten to use the twins, so that only accesses still use pointers.
 */
final class PointerIndices {
  private static final Constant FIRST = new Constant(ElementCount.TYPE, 0);
  private static final Constant NULL = new Constant(ElementCount.TYPE, Integer.MIN_VALUE);

  private final PointerTargets targets;
  private final Map<Value, Value> indices = new HashMap<>();

  /** The body must have passed {@link HardwareRules}. */
  PointerIndices(Function body, PointerTargets targets) {
    this.targets = targets;
    List<Instruction> all = BlockOrder.instructions(body);
    List<Instruction> pointers =
        all.stream()
            .filter(
                pointer -> PointerTargets.isDerived(pointer) && targets.of(pointer).isResolved())
            .toList();
    pointers.forEach(pointer -> indices.put(pointer, twin(pointer)));
    for (Instruction pointer : pointers) {
      if (pointer.opcode() == Opcode.PHI) {
        for (int i = 0; i < pointer.blocks().size(); i++) {
          ((Instruction) of(pointer)).addIncoming(pointer.blocks().get(i), of(pointer.operand(i)));
        }
      }
    }
    all.stream().filter(PointerIndices::isComparison).forEach(old -> old.replaceWith(compare(old)));
    all.stream().filter(PointerIndices::isDifference).forEach(this::subtract);
  }

  /** The element that a pointer points to, as an {@link ElementCount#TYPE}. */
  Value of(Value pointer) {
    if (pointer instanceof Address) {
      return FIRST;
    }
    if (pointer instanceof Constant) {
      return NULL;
    }
    return indices.getOrDefault(pointer, new Undefined(ElementCount.TYPE));
  }

  static boolean isComparison(Instruction instruction) {
    return instruction.opcode().isPure()
        && instruction.type().equals(Type.I1)
        && instruction.operand(0).type().isPointer();
  }

  /** Whether an instruction subtracts two pointers, each cast to an integer. */
  static boolean isDifference(Instruction instruction) {
    return instruction.opcode() == Opcode.SUB
        && instruction.operands().stream()
            .allMatch(
                operand ->
                    operand instanceof Instruction cast
                        && cast.opcode() == Opcode.BITCAST
                        && cast.operand(0).type().isPointer());
  }

  static Value pointerIn(Instruction difference, int operand) {
    return ((Instruction) difference.operand(operand)).operand(0);
  }

  private Value twin(Instruction pointer) {
    Builder builder = Builder.before(pointer);
    Instruction twin =
        switch (pointer.opcode()) {
          case PHI -> builder.phi(ElementCount.TYPE);
          case SELECT ->
              builder.select(pointer.operand(0), of(pointer.operand(1)), of(pointer.operand(2)));
          default -> null;
        };
    if (twin == null) {
      return displace(pointer, builder);
    }
    twin.setName(pointer.name());
    return twin;
  }

  private Value displace(Instruction offset, Builder builder) {
    Value base = of(offset.operand(0));
    Optional<Variable> object = targets.of(offset).object();
    if (object.isEmpty()) {
      return base;
    }
    Value step = ElementCount.of(offset.operand(1), object.get()).orElseThrow().build(builder);
    if (base.equals(FIRST)) {
      return step;
    }
    Instruction sum = builder.binary(Opcode.ADD, base, step);
    sum.setName(offset.name());
    return sum;
  }

  private Value compare(Instruction comparison) {
    Builder builder = Builder.before(comparison);
    Value left = comparison.operand(0);
    Value right = comparison.operand(1);
    PointerTargets.Targets a = targets.of(left);
    PointerTargets.Targets b = targets.of(right);
    // Order is signed, as a loop that counts down leaves its pointer just before the array.
    Opcode opcode =
        switch (comparison.opcode()) {
          case ULT -> Opcode.SLT;
          case ULE -> Opcode.SLE;
          default -> comparison.opcode();
        };
    boolean oneObject = !a.objects().isEmpty() && a.objects().equals(b.objects());
    if (oneObject || (opcode != Opcode.EQ && opcode != Opcode.NE)) {
      return builder.compare(opcode, of(left), of(right));
    }
    if (!a.mayBeNull() || !b.mayBeNull()) {
      return opcode == Opcode.EQ ? Constant.FALSE : Constant.TRUE;
    }
    Value bothNull =
        builder.binary(
            Opcode.AND,
            builder.compare(Opcode.EQ, of(left), NULL),
            builder.compare(Opcode.EQ, of(right), NULL));
    return opcode == Opcode.EQ ? bothNull : builder.not(bothNull);
  }

  /** C divides a difference by the element's size at once; that division goes too. */
  private void subtract(Instruction difference) {
    Builder builder = Builder.before(difference);
    Value left = pointerIn(difference, 0);
    Value elements =
        builder.resize(
            builder.binary(Opcode.SUB, of(left), of(pointerIn(difference, 1))),
            difference.type(),
            true);
    long size = targets.of(left).object().map(ElementCount::sizeOfElement).orElse(1);
    for (Instruction user : difference.users()) {
      if (isDivisionBy(size, user)) {
        user.replaceWith(elements);
      }
    }
    difference.replaceWith(size == 1 ? elements : builder.binary(Opcode.MUL, elements, size));
  }

  private static boolean isDivisionBy(long size, Instruction user) {
    return switch (user.opcode()) {
      case SDIV -> user.operand(1) instanceof Constant divisor && divisor.bits() == size;
      case ASHR -> user.operand(1) instanceof Constant count && 1L << count.bits() == size;
      default -> false;
    };
  }
}
