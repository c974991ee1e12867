package lidc.ir.kernel;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.BlockOrder;

/**
 * Finds all in an inlined body that cannot be bound or built. In a body that passes, each pointer
 * that matters has at most one object, moves by whole elements, and is never stored.
 */
final class HardwareRules {
  private static final long MOST_INSIDE_ELEMENTS = 1L << 22;
  private static final long MOST_OUTSIDE_ELEMENTS = Integer.MAX_VALUE;

  private final PointerTargets targets;
  private final PortRequests ports;
  private final Refusals refusals;

  HardwareRules(PointerTargets targets, PortRequests ports, Refusals refusals) {
    this.targets = targets;
    this.ports = ports;
    this.refusals = refusals;
  }

  void check(Function body) {
    List<Instruction> all = BlockOrder.instructions(body);
    all.forEach(this::check);
    // Last, since what an access says of an object is more to the point.
    all.stream()
        .filter(instruction -> instruction.opcode() == Opcode.OFFSET)
        .forEach(this::checkOffset);
  }

  private void check(Instruction instruction) {
    switch (instruction.opcode()) {
      case LOAD -> checkAccess(instruction, instruction.type());
      case STORE -> checkAccess(instruction, instruction.operand(1).type());
      case ALLOCATE -> refusals.variableLengthArray(instruction);
      case VARARGS -> refusals.variableArguments(instruction);
      case BITCAST -> checkCast(instruction);
      default -> {
        if (instruction.opcode().isFloatOperation()) {
          refusals.floatOperation(instruction);
        } else if (PointerIndices.isComparison(instruction)) {
          boolean equality = instruction.opcode() == Opcode.EQ || instruction.opcode() == Opcode.NE;
          checkPair(instruction, instruction.operand(0), instruction.operand(1), equality);
        } else if (PointerIndices.isDifference(instruction)) {
          checkPair(
              instruction,
              PointerIndices.pointerIn(instruction, 0),
              PointerIndices.pointerIn(instruction, 1),
              false);
        }
      }
    }
  }

  private void checkAccess(Instruction access, Type type) {
    Variable object = resolve(access, access.operand(0)).orElse(null);
    if (object == null) {
      return;
    }
    Shape shape = ports.shapeOf(object);
    boolean outside = ports.isOutside(object);
    long limit = outside ? MOST_OUTSIDE_ELEMENTS : MOST_INSIDE_ELEMENTS;
    if (shape.element().isVoid()) {
      refusals.aggregate(access, object);
    } else if (type.isPointer() || shape.element().isPointer() || !object.relocations().isEmpty()) {
      refusals.storedPointer(access, object);
    } else if (type.width() != shape.element().width()) {
      refusals.otherWidth(access, object);
    } else if (shape.count() > limit) {
      refusals.tooLarge(access, object, shape.count(), limit, outside);
    }
  }

  private void checkOffset(Instruction offset) {
    targets
        .of(offset)
        .object()
        .filter(object -> ElementCount.of(offset.operand(1), object).isEmpty())
        .ifPresent(
            object -> {
              if (object.shape().element().isVoid()) {
                refusals.aggregate(offset, object);
              } else {
                refusals.otherWidth(offset, object);
              }
            });
  }

  private void checkCast(Instruction cast) {
    boolean fromPointer = cast.operand(0).type().isPointer();
    if (cast.type().isPointer()
        || (fromPointer && !cast.users().stream().allMatch(PointerIndices::isDifference))) {
      refusals.pointerCast(cast);
    }
  }

  // Two objects are never equal, unless the caller chose them: think of a range's begin and end.
  private void checkPair(Instruction use, Value left, Value right, boolean equality) {
    List<Variable> objects =
        Stream.of(left, right)
            .flatMap(pointer -> resolve(use, pointer).stream())
            .distinct()
            .toList();
    if (objects.size() == 2 && (!equality || objects.stream().allMatch(ports::isOutside))) {
      refusals.unrelatedPointers(use, objects);
    }
  }

  /** An instruction that makes an untraced pointer is refused itself, so its uses need not be. */
  private Optional<Variable> resolve(Instruction use, Value pointer) {
    PointerTargets.Targets found = targets.of(pointer);
    if (found.objects().size() > 1) {
      refusals.severalObjects(use, found.objects());
    } else if (found.untraced() != null && !(found.untraced() instanceof Instruction)) {
      refusals.noObject(use);
    }
    return found.object();
  }
}
