package lidc.cli.aiger;

import static lidc.cli.aiger.Gates.FALSE;
import static lidc.cli.aiger.Gates.TRUE;
import static lidc.cli.aiger.Gates.not;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import lidc.ir.netlist.Op;

/** The netlist's operations as gates. A word is a literal for each bit, the lowest first. */
record WordLogic(Gates gates) {
  /** The counterpart of {@link Op#evaluate}. */
  int[] compute(Op op, int width, long value, int[] a, int[] b, int[] c) {
    return switch (op) {
      case CONSTANT -> word(width, i -> (int) (value >>> i) & 1);
      case COPY, ZEXT -> extended(a, width, false);
      case SEXT -> extended(a, width, true);
      case SLICE -> word(width, i -> a[i + (int) value]);
      case CONCAT -> word(width, i -> i < b.length ? b[i] : a[i - b.length]);
      case NOT -> inverse(a);
      case AND -> word(width, i -> gates.and(a[i], b[i]));
      case OR -> word(width, i -> gates.or(a[i], b[i]));
      case XOR -> word(width, i -> gates.xor(a[i], b[i]));
      case MUX -> choose(a[0], b, c);
      case ADD -> sum(a, b, FALSE);
      case SUB -> sum(a, inverse(b), TRUE);
      case MUL, SMUL ->
          product(extended(a, width, op == Op.SMUL), extended(b, width, op == Op.SMUL));
      case EQ -> bit(equal(a, b));
      case NE -> bit(not(equal(a, b)));
      case ULT, SLT -> bit(less(a, b, op == Op.SLT));
      case ULE, SLE -> bit(not(less(b, a, op == Op.SLE)));
      case SHL, LSHR, ASHR -> shifted(op, a, b);
      case ANY -> bit(not(all(inverse(a))));
      case ALL -> bit(all(a));
      case INPUT, RESET, INSTANCE, REGISTER, READ_REGISTERED, READ ->
          throw new IllegalArgumentException(op + " is no function of its operands");
    };
  }

  int[] choose(int select, int[] ifTrue, int[] ifFalse) {
    return word(ifTrue.length, i -> gates.mux(select, ifTrue[i], ifFalse[i]));
  }

  static int[] word(int width, IntUnaryOperator bits) {
    return IntStream.range(0, width).map(bits).toArray();
  }

  private static int[] bit(int literal) {
    return new int[] {literal};
  }

  private static int[] inverse(int[] a) {
    return word(a.length, i -> not(a[i]));
  }

  private static int[] extended(int[] a, int width, boolean signed) {
    return word(width, i -> i < a.length ? a[i] : signed ? a[a.length - 1] : FALSE);
  }

  private int all(int[] bits) {
    return IntStream.of(bits).reduce(TRUE, gates::and);
  }

  private int equal(int[] a, int[] b) {
    return all(word(a.length, i -> not(gates.xor(a[i], b[i]))));
  }

  private int less(int[] a, int[] b, boolean signed) {
    int isLess = FALSE;
    for (int i = 0; i < a.length; i++) {
      isLess = gates.mux(gates.xor(a[i], b[i]), signed && i == a.length - 1 ? a[i] : b[i], isLess);
    }
    return isLess;
  }

  private int[] sum(int[] a, int[] b, int carryIn) {
    int[] sum = new int[a.length];
    int carry = carryIn;
    for (int i = 0; i < sum.length; i++) {
      int half = gates.xor(a[i], b[i]);
      sum[i] = gates.xor(half, carry);
      carry = gates.or(gates.and(a[i], b[i]), gates.and(half, carry));
    }
    return sum;
  }

  private int[] product(int[] a, int[] b) {
    int[] product = new int[a.length];
    for (int row = 0; row < b.length; row++) {
      int shift = row;
      product =
          sum(
              product,
              word(a.length, i -> i < shift ? FALSE : gates.and(a[i - shift], b[shift])),
              FALSE);
    }
    return product;
  }

  private int[] shifted(Op op, int[] a, int[] count) {
    int fill = op == Op.ASHR ? a[a.length - 1] : FALSE;
    int[] result = a;
    for (int stage = 0; stage < count.length; stage++) {
      int steps = (int) Math.min(Math.scalb(1.0, stage), a.length);
      int distance = op == Op.SHL ? -steps : steps;
      int[] before = result;
      int[] moved =
          word(
              a.length,
              i -> i + distance >= 0 && i + distance < a.length ? before[i + distance] : fill);
      result = choose(count[stage], moved, before);
    }
    return result;
  }
}
