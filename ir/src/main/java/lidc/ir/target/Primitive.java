package lidc.ir.target;

import java.util.Locale;
import java.util.Optional;
import lidc.ir.netlist.Op;

/** The kinds of logic that a target gives figures for. */
public enum Primitive {
  LOGIC,
  MUX,
  ADD,
  COMPARE,
  REDUCE,
  SHIFT,
  /** One DSP block, by the width of its wider operand. */
  MULTIPLY,
  /** An asynchronous read, by the width of its address. */
  RAM_READ;

  /** Empty for sources, state and wiring, and for an inverter, which the next LUT absorbs. */
  public static Optional<Primitive> of(Op op) {
    return Optional.ofNullable(
        switch (op) {
          case AND, OR, XOR -> LOGIC;
          case MUX -> MUX;
          case ADD, SUB -> ADD;
          case EQ, NE, ULT, ULE, SLT, SLE -> COMPARE;
          case ANY, ALL -> REDUCE;
          case SHL, LSHR, ASHR -> SHIFT;
          case MUL, SMUL -> MULTIPLY;
          case READ -> RAM_READ;
          case INPUT, CONSTANT, RESET, INSTANCE, REGISTER, READ_REGISTERED -> null;
          case COPY, NOT, SLICE, CONCAT, ZEXT, SEXT -> null;
        });
  }

  /** The width that decides the cost, given those of the result and the first two operands. */
  int size(int width, int widthA, int widthB) {
    return switch (this) {
      case LOGIC, MUX, ADD, SHIFT -> width;
      case COMPARE, REDUCE, RAM_READ -> widthA;
      case MULTIPLY -> Math.max(widthA, widthB);
    };
  }

  /** Whether it is made of LUTs, rather than counted as DSP blocks or RAM bits. */
  boolean isFabric() {
    return this != MULTIPLY && this != RAM_READ;
  }

  String keyword() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
