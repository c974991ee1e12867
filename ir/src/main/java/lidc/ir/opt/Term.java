package lidc.ir.opt;

import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;

/** An operand of an associative operation. Only a term of a sum can be negative. */
record Term(Value value, boolean negative) {
  /** Joins two terms with one instruction, which is a subtraction if their signs differ. */
  Term combine(Opcode opcode, Term other, Builder build) {
    if (negative == other.negative) {
      return new Term(build.binary(opcode, value, other.value), negative);
    }
    Value minuend = negative ? other.value : value;
    Opcode subtraction = opcode == Opcode.FADD ? Opcode.FSUB : Opcode.SUB;
    return new Term(build.binary(subtraction, minuend, negative ? value : other.value), false);
  }

  /** The value with its sign applied. */
  Value signed(Builder build) {
    return negative ? build.binary(Opcode.SUB, new Constant(value.type(), 0), value) : value;
  }
}
