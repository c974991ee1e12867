package lidc.ir.tune.registers;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Type;
import lidc.ir.depend.Affine;
import lidc.ir.depend.Dependences;
import lidc.ir.opt.bits.Range;

/**
 * A whole number that does not wrap: a constant plus multiples of atoms. Dividing it leaves to run
 * time only what the atoms' ranges do not decide, which is how an index finds its bank for free.
 */
record Sum(Map<Atom, Long> terms, long constant) {
  /** What is not taken apart. */
  sealed interface Atom {
    Range range();
  }

  record Unknown(Affine.Term term, Range range) implements Atom {}

  /** Rounded down. The dividend is not negative, unless the divisor is a power of two. */
  record Quotient(Sum dividend, long divisor) implements Atom {
    @Override
    public Range range() {
      return new Range(
          floor(dividend.range().min(), divisor), floor(dividend.range().max(), divisor));
    }
  }

  /** What such a quotient leaves. */
  record Remainder(Sum dividend, long divisor) implements Atom {
    @Override
    public Range range() {
      return Range.of(0, divisor - 1);
    }
  }

  record Division(Sum quotient, Sum remainder) {}

  static Sum of(long constant) {
    return new Sum(Map.of(), constant);
  }

  /** The address that an access puts out. */
  static Sum addressOf(Instruction access, Dependences dependences) {
    Type type = access.operand(0).type();
    Affine index = dependences.subscripts().of(access.operand(0));
    Sum sum = of(type.signed(index.constant()));
    for (Map.Entry<Affine.Term, Long> term : index.terms().entrySet()) {
      sum =
          sum.plus(
              type.signed(term.getValue()),
              of(new Unknown(term.getKey(), dependences.subscripts().rangeOf(term.getKey()))));
    }
    return sum.divide(1L << type.width()).remainder();
  }

  private static Sum of(Atom atom) {
    return new Sum(Map.of(atom, 1L), 0);
  }

  boolean isConstant() {
    return terms.isEmpty();
  }

  Range range() {
    return terms.entrySet().stream()
        .map(term -> term.getKey().range().scaled(BigInteger.valueOf(term.getValue())))
        .reduce(Range.of(constant), Range::plus);
  }

  Stream<Affine.Term> unknowns() {
    return terms.keySet().stream()
        .flatMap(
            atom ->
                atom instanceof Unknown unknown
                    ? Stream.of(unknown.term())
                    : (atom instanceof Quotient quotient
                            ? quotient.dividend()
                            : ((Remainder) atom).dividend())
                        .unknowns());
  }

  Sum plus(long factor, Sum other) {
    var sum = new LinkedHashMap<>(terms);
    other.terms.forEach((atom, coefficient) -> sum.merge(atom, factor * coefficient, Long::sum));
    sum.values().removeIf(coefficient -> coefficient == 0);
    return new Sum(sum, constant + factor * other.constant);
  }

  Division divide(long divisor) {
    if (divisor == 1) {
      return new Division(this, of(0));
    }
    Atom only = terms.size() == 1 ? terms.keySet().iterator().next() : null;
    if (only instanceof Remainder wrapped
        && equals(of(wrapped))
        && wrapped.divisor() % divisor == 0) {
      Division inner = wrapped.dividend().divide(divisor);
      return new Division(
          inner.quotient().divide(wrapped.divisor() / divisor).remainder(), inner.remainder());
    }
    Sum high = of(0);
    for (Map.Entry<Atom, Long> term : terms.entrySet()) {
      high = high.plus(term.getValue() / divisor, of(term.getKey()));
    }
    Range rest = plus(-divisor, high).range();
    BigInteger least = floor(rest.min(), divisor);
    boolean isDecided =
        least.equals(floor(rest.max(), divisor)) && least.bitLength() < Integer.SIZE;
    high = high.plus(1, of(isDecided || Long.bitCount(divisor) > 1 ? least.longValueExact() : 0));
    Sum low = plus(-divisor, high);
    return isDecided
        ? new Division(high, low)
        : new Division(
            high.plus(1, of(new Quotient(low, divisor))), of(new Remainder(low, divisor)));
  }

  private static BigInteger floor(BigInteger number, long divisor) {
    var by = BigInteger.valueOf(divisor);
    return number.subtract(number.mod(by)).divide(by);
  }
}
