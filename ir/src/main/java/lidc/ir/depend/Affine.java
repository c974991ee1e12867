package lidc.ir.depend;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import lidc.ir.cdfg.Value;
import lidc.ir.opt.bits.Range;
import lidc.ir.region.Region;

/**
 * A whole number that equals a value modulo two to its width: a constant plus multiples of terms.
 *
 * @param range what that number can be in any run
 */
public record Affine(Map<Term, Long> terms, long constant, Range range) {
  /** A variable of a form. */
  public sealed interface Term {}

  /** How many iterations of the loop with this body have gone before, since it was entered. */
  public record Iteration(Region body) implements Term {}

  /** A value that is not taken apart, read as a number in {@code range}. */
  public record Opaque(Value value, Range range) implements Term {}

  static Affine of(long constant) {
    return new Affine(Map.of(), constant, Range.of(constant));
  }

  static Affine of(Term term, Range range) {
    return new Affine(Map.of(term, 1L), 0, range);
  }

  public long coefficient(Term term) {
    return terms.getOrDefault(term, 0L);
  }

  /** This form plus {@code factor} times another; throws if a coefficient passes 64 bits. */
  Affine plus(long factor, Affine other) {
    var sum = new LinkedHashMap<>(terms);
    other.terms.forEach(
        (term, coefficient) ->
            sum.merge(term, Math.multiplyExact(factor, coefficient), Math::addExact));
    sum.values().removeIf(coefficient -> coefficient == 0);
    return new Affine(
        sum,
        Math.addExact(constant, Math.multiplyExact(factor, other.constant)),
        range.plus(other.range.scaled(BigInteger.valueOf(factor))));
  }

  Affine within(Range narrower) {
    return new Affine(terms, constant, narrower);
  }
}
