package lidc.ir.netlist;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The identities that the builder applies. Each looks at one operation and its operands' cells. */
final class Folding {
  private Folding() {}

  /** A simpler wire with the operation's value, or null if the operation must be built. */
  static @Nullable Wire fold(Op op, int width, long value, Wire... operands) {
    Wire a = operands[0];
    Wire b = operands[Math.min(1, operands.length - 1)];
    Wire c = operands[operands.length - 1];
    if (Arrays.stream(operands).allMatch(Wire::isConstant)) {
      long bits =
          op.evaluate(
              width,
              value,
              a.constantValue(),
              a.width(),
              b.constantValue(),
              b.width(),
              c.constantValue());
      return a.module.constant(width, bits);
    }
    return switch (op) {
      case COPY -> a;
      case NOT -> a.cell().op() == Op.NOT ? operandOf(a) : null;
      case AND, OR, XOR, ADD, EQ, NE -> a.isConstant() ? binary(op, b, a) : binary(op, a, b);
      case SUB -> a.id == b.id ? a.constant(0) : is(b, 0) ? a : null;
      case MUL, SMUL -> a.isConstant() ? product(op, width, b, a) : product(op, width, a, b);
      case ULT, ULE, SLT, SLE -> ordering(op, a, b);
      case SHL, LSHR, ASHR -> is(a, 0) || is(b, 0) ? a : null;
      case MUX -> mux(a, b, c);
      case ANY, ALL -> a.width() == 1 ? a : null;
      case SLICE -> slice(a, (int) value, width);
      case CONCAT -> b.width() == 0 ? a : is(a, 0) ? b.zext(width) : null;
      case ZEXT, SEXT -> extension(op, a, width);
      default -> null;
    };
  }

  /** A commutative operation whose constant operand, if any, is {@code b}. */
  private static @Nullable Wire binary(Op op, Wire a, Wire b) {
    boolean same = a.id == b.id;
    return switch (op) {
      case AND -> same || is(b, -1) ? a : is(b, 0) ? b : null;
      case OR -> same || is(b, 0) ? a : is(b, -1) ? b : null;
      case XOR -> same ? a.constant(0) : is(b, 0) ? a : is(b, -1) ? a.not() : null;
      case ADD -> is(b, 0) ? a : null;
      default -> equality(op == Op.EQ, a, b);
    };
  }

  private static @Nullable Wire equality(boolean equal, Wire a, Wire b) {
    if (a.id == b.id) {
      return a.module.bit(equal);
    }
    if (a.width() == 1 && b.isConstant()) {
      return is(b, 1) == equal ? a : a.not();
    }
    return null;
  }

  private static @Nullable Wire product(Op op, int width, Wire a, Wire b) {
    if (!b.isConstant()) {
      return null;
    }
    long factor = op == Op.SMUL ? Op.signed(b.constantValue(), b.width()) : b.constantValue();
    if (factor == 0) {
      return a.module.constant(width, 0);
    }
    if (Long.bitCount(factor) != 1) {
      return null;
    }
    return (op == Op.SMUL ? a.sext(width) : a.zext(width)).shl(Long.numberOfTrailingZeros(factor));
  }

  private static @Nullable Wire ordering(Op op, Wire a, Wire b) {
    long least = op == Op.SLT || op == Op.SLE ? 1L << (a.width() - 1) : 0;
    if (op == Op.SLT && is(b, 0)) {
      return a.high(1);
    }
    if (op == Op.ULT || op == Op.SLT) {
      return a.id == b.id || is(b, least) || is(a, ~least) ? a.module.bit(false) : null;
    }
    return a.id == b.id || is(a, least) || is(b, ~least) ? a.module.bit(true) : null;
  }

  private static @Nullable Wire mux(Wire select, Wire ifTrue, Wire ifFalse) {
    if (is(select, 1) || ifTrue.id == ifFalse.id) {
      return ifTrue;
    }
    if (is(select, 0)) {
      return ifFalse;
    }
    if (ifTrue.width() == 1 && ifTrue.isConstant()) {
      return is(ifTrue, 1) ? select.or(ifFalse) : select.not().and(ifFalse);
    }
    if (ifFalse.width() == 1 && ifFalse.isConstant()) {
      return is(ifFalse, 1) ? select.not().or(ifTrue) : select.and(ifTrue);
    }
    return null;
  }

  /** Looks through wiring, which is at most as deep as a word is wide. */
  private static @Nullable Wire slice(Wire whole, int low, int width) {
    if (width == whole.width()) {
      return whole;
    }
    Cell cell = whole.cell();
    int high = low + width - 1;
    if (cell.op() == Op.SLICE) {
      return operandOf(whole).slice(high + (int) cell.value(), low + (int) cell.value());
    }
    if (cell.op() != Op.CONCAT && cell.op() != Op.ZEXT && cell.op() != Op.SEXT) {
      return null;
    }
    Wire lower = whole.module.wireAt(cell.op() == Op.CONCAT ? cell.b() : cell.a());
    int split = lower.width();
    if (high < split) {
      return lower.slice(high, low);
    }
    return switch (cell.op()) {
      case ZEXT -> lower.high(Math.max(split - low, 0)).zext(width);
      case SEXT -> lower.high(Math.max(split - low, 1)).sext(width);
      default -> low >= split ? operandOf(whole).slice(high - split, low - split) : null;
    };
  }

  private static @Nullable Wire extension(Op op, Wire a, int width) {
    if (width == a.width()) {
      return a;
    }
    if (a.cell().op() == Op.ZEXT) {
      return operandOf(a).zext(width);
    }
    return op == Op.SEXT && a.cell().op() == Op.SEXT ? operandOf(a).sext(width) : null;
  }

  private static Wire operandOf(Wire wire) {
    return wire.module.wireAt(wire.cell().a());
  }

  private static boolean is(Wire wire, long value) {
    return wire.isConstant() && wire.constantValue() == (value & Op.mask(wire.width()));
  }
}
