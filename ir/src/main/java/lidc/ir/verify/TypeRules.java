package lidc.ir.verify;

import java.util.List;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;

/** The operand and result types that each opcode allows. */
final class TypeRules {
  private TypeRules() {}

  /** Whether the types fit; those of a RETURN depend on its function, and are not checked here. */
  static boolean hold(Instruction instruction) {
    List<Type> operands = instruction.operands().stream().map(Value::type).toList();
    if (operands.contains(Type.VOID)) {
      return false;
    }
    Type result = instruction.type();
    Type first = operands.isEmpty() ? Type.VOID : operands.get(0);
    Type last = operands.isEmpty() ? Type.VOID : operands.get(operands.size() - 1);
    boolean unary = operands.size() == 1;
    boolean uniform = operands.equals(List.of(result, result));
    boolean compares = result.equals(Type.I1) && operands.equals(List.of(first, first));
    boolean resizes = unary && first.isInteger() && result.isInteger();
    return switch (instruction.opcode()) {
      case ADD, SUB, MUL, SDIV, UDIV, SREM, UREM, AND, OR, XOR, SMULH, UMULH ->
          uniform && result.isInteger();
      case SHL, LSHR, ASHR ->
          operands.equals(List.of(result, last)) && result.isInteger() && last.isInteger();
      case EQ, NE, SLT, SLE, ULT, ULE -> compares && !first.isFloat();
      case TRUNC -> resizes && result.width() < first.width();
      case ZEXT, SEXT -> resizes && result.width() > first.width();
      case SELECT -> operands.equals(List.of(Type.I1, result, result));
      case BITCAST -> unary && result.width() == first.width();
      case OFFSET -> result.isPointer() && operands.equals(List.of(Type.POINTER, Type.I64));
      case FADD, FSUB, FMUL, FDIV -> uniform && result.isFloat();
      case FSQRT -> operands.equals(List.of(result)) && result.isFloat();
      case FEQ, FLT, FLE -> compares && first.isFloat();
      case SITOF, UITOF -> unary && isWord(first) && result.isFloat();
      case FTOSI, FTOUI -> unary && first.isFloat() && isWord(result);
      case FCONVERT -> unary && first.isFloat() && result.isFloat() && !first.equals(result);
      case PHI -> !result.isVoid() && operands.stream().allMatch(result::equals);
      case LOAD -> unary && first.isPointer() && fitsMemory(result);
      case STORE ->
          result.isVoid() && operands.equals(List.of(Type.POINTER, last)) && fitsMemory(last);
      // C allows a call through a declaration without a prototype, so arguments are free.
      case CALL -> first.isPointer();
      case ALLOCATE ->
          result.isPointer()
              && (operands.equals(List.of(Type.I64))
                  || operands.equals(List.of(Type.I64, Type.I64)));
      case VARARGS -> result.isPointer() && operands.isEmpty();
      case READ ->
          result.equals(word(instruction))
              && (operands.size() == 1 || (operands.size() == 2 && operands.get(1).isInteger()))
              && operands.get(0).equals(index(instruction));
      case WRITE -> result.isVoid() && operands.equals(writeOperands(instruction));
      case JUMP -> result.isVoid() && operands.isEmpty();
      case BRANCH -> result.isVoid() && operands.equals(List.of(Type.I1));
      case RETURN -> result.isVoid();
    };
  }

  private static boolean isWord(Type type) {
    return type.equals(Type.I32) || type.equals(Type.I64);
  }

  private static boolean fitsMemory(Type type) {
    return type.equals(Type.I1) || (!type.isVoid() && type.width() % Byte.SIZE == 0);
  }

  private static Type index(Instruction access) {
    return Type.integer(access.memory().addressWidth());
  }

  private static Type word(Instruction access) {
    return Type.integer(access.memory().width());
  }

  private static List<Type> writeOperands(Instruction write) {
    int strobes = write.memory().strobeWidth();
    return write.hasStrobes() && strobes > 0
        ? List.of(index(write), word(write), Type.integer(strobes))
        : List.of(index(write), word(write));
  }
}
