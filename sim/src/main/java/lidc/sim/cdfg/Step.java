package lidc.sim.cdfg;

import java.util.stream.IntStream;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.source.Location;

/**
 * One decoded operation. Its result and operands are slots of a frame; for a jump or a branch,
 * {@code b} and {@code c} are the positions of the targets, and {@code result} is the work done
 * since the start of the block.
 */
final class Step {
  /** What the interpreter does; every pure operation is one of the first three. */
  enum Kind {
    PURE,
    DIVIDE_OR_SHIFT,
    OFFSET,
    MOVE,
    LOAD,
    STORE,
    CALL,
    ALLOCATE,
    VARARGS,
    READ,
    WRITE,
    PRINT,
    JUMP,
    BRANCH,
    RETURN;

    boolean isJump() {
      return this == JUMP || this == BRANCH;
    }

    /** Whether bytecode stops before such a step. */
    boolean needsInterpreter() {
      return !isJump() && compareTo(STORE) > 0;
    }
  }

  private static final int[] NO_SLOTS = {};

  final Kind kind;
  final Instruction source;
  final Opcode opcode;
  final Type type;
  final Type firstType;
  final Location location;
  int result;
  int a;
  int b;
  int c;

  /** The arguments of a call, or the results of a return. */
  int[] list = NO_SLOTS;

  Step(Kind kind, Instruction source) {
    this.kind = kind;
    this.source = source;
    this.opcode = source.opcode();
    this.type = opcode == Opcode.STORE ? source.operand(1).type() : source.type();
    this.firstType = source.operands().isEmpty() ? Type.VOID : source.operand(0).type();
    this.location = source.location();
  }

  long evaluate(long[] slots) {
    return evaluate(slots[a], slots[b], slots[c]);
  }

  long evaluate(long first, long second, long third) {
    return Arithmetic.evaluate(opcode, type, firstType, first, second, third);
  }

  /** The slots that a step of a program reads. */
  int[] operands() {
    return switch (kind) {
      case JUMP, VARARGS -> NO_SLOTS;
      case MOVE, BRANCH -> new int[] {a};
      case RETURN -> list;
      case CALL -> IntStream.concat(IntStream.of(a), IntStream.of(list)).toArray();
      default -> new int[] {a, b, c};
    };
  }

  /** Takes a jump or a branch, and gives the position of the next step. */
  int follow(long[] slots, StepLimit limit) {
    limit.spend(result, location);
    return kind == Kind.JUMP || slots[a] != 0 ? b : c;
  }
}
