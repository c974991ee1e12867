package lidc.ir.cdfg;

/** Anything that can be an operand. Constants and addresses are equal by content. */
public sealed interface Value permits Constant, Undefined, Address, Definition {
  Type type();
}
