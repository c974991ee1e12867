package lidc.ir.calls;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Relation;
import lidc.ir.opt.bits.Range;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * The distance between two parameters, as in a range of indices that a recursion divides. Ranges
 * alone cannot see it shrink, so values are written as linear forms of the lower end and the span.
 *
 * @param low null if the span is counted from 0
 */
record Span(@Nullable Parameter low, Parameter high) {
  private static final int MOST_LEVELS = 8;

  /** The number {@code lows * low + spans * span}, plus something from least to most. */
  private record Form(BigFraction lows, BigFraction spans, BigFraction least, BigFraction most) {
    static Form of(int lows, int spans) {
      return new Form(
          new BigFraction(lows), new BigFraction(spans), BigFraction.ZERO, BigFraction.ZERO);
    }

    static Form within(BigFraction least, BigFraction most) {
      return new Form(BigFraction.ZERO, BigFraction.ZERO, least, most);
    }

    static Form within(Range range) {
      return within(new BigFraction(range.min()), new BigFraction(range.max()));
    }

    Form plus(Form other) {
      return new Form(
          lows.add(other.lows),
          spans.add(other.spans),
          least.add(other.least),
          most.add(other.most));
    }

    Form minus(Form other) {
      return plus(other.times(BigFraction.MINUS_ONE));
    }

    Form times(BigFraction factor) {
      boolean flips = factor.getNumerator().signum() < 0;
      return new Form(
          lows.multiply(factor),
          spans.multiply(factor),
          (flips ? most : least).multiply(factor),
          (flips ? least : most).multiply(factor));
    }

    /** The whole numbers that this can be, unless it depends on the lower end. */
    Optional<Range> range(Range span) {
      Form sum = within(span).times(spans).plus(this);
      return lows.equals(BigFraction.ZERO)
          ? Optional.of(new Range(floor(sum.least.negate()).negate(), floor(sum.most)))
          : Optional.empty();
    }

    private static BigInteger floor(BigFraction number) {
      BigInteger top = number.getNumerator();
      return top.subtract(top.mod(number.getDenominator())).divide(number.getDenominator());
    }
  }

  /** The span in a call whose parameters have these ranges. */
  Range initial(Map<Value, Range> parameters) {
    Range end = requireNonNull(parameters.get(high)).as(high.type(), true);
    return low == null
        ? end
        : end.plus(requireNonNull(parameters.get(low)).as(low.type(), true).negated());
  }

  /** The instructions that compute the span. */
  List<Instruction> differences() {
    return low == null
        ? List.of()
        : high.users().stream()
            .filter(use -> use.opcode() == Opcode.SUB && use.operands().equals(List.of(high, low)))
            .toList();
  }

  /** The part of the span's range that the guards of a place let through. */
  Optional<Range> guarded(Range span, Bounds.Place place) {
    Optional<Range> passing = Optional.of(span);
    for (Relation relation : place.relations()) {
      if (relation.signed()
          || relation.isEquality()
          || (isNatural(relation.left(), place) && isNatural(relation.right(), place))) {
        Form gap = form(relation.left(), place).minus(form(relation.right(), place));
        passing = passing.flatMap(range -> restrict(range, relation, gap));
      }
    }
    return passing;
  }

  private static Optional<Range> restrict(Range span, Relation relation, Form gap) {
    if (!gap.lows().equals(BigFraction.ZERO) || !gap.spans().abs().equals(BigFraction.ONE)) {
      return Optional.of(span);
    }
    Range rest = gap.range(Range.of(0)).orElseThrow();
    return gap.spans().equals(BigFraction.ONE)
        ? Bounds.restrict(span, relation, rest.negated())
        : Bounds.restrict(span, relation.mirrored(), rest);
  }

  /** The span of a function's call of itself, if it follows from that of the caller. */
  Optional<Range> next(Range span, Instruction call, Bounds.Place place) {
    List<Parameter> parameters = call.callee().parameters();
    Form end = form(call.operand(parameters.indexOf(high) + 1), place);
    return (low == null ? end : end.minus(form(call.operand(parameters.indexOf(low) + 1), place)))
        .range(span);
  }

  private static boolean isNatural(Value value, Bounds.Place place) {
    return place.signed(value).min().signum() >= 0;
  }

  private Form form(Value value, Bounds.Place place) {
    return form(value, place, MOST_LEVELS);
  }

  /** Describes the signed reading of a value. */
  private Form form(Value value, Bounds.Place place, int levels) {
    if (value.equals(high)) {
      return Form.of(low == null ? 0 : 1, 1);
    }
    if (value.equals(low)) {
      return Form.of(1, 0);
    }
    Form form =
        levels > 0 && value instanceof Instruction operation
            ? linear(operation, place, levels - 1)
            : null;
    return form != null ? form : Form.within(place.signed(value));
  }

  private @Nullable Form linear(Instruction operation, Bounds.Place place, int levels) {
    IntFunction<Form> form = index -> form(operation.operand(index), place, levels);
    IntFunction<Range> range = index -> place.signed(operation.operand(index));
    Range window = Range.full(operation.type(), true);
    return switch (operation.opcode()) {
      case SEXT -> form.apply(0);
      case ZEXT -> isNatural(operation.operand(0), place) ? form.apply(0) : null;
      case TRUNC -> window.contains(range.apply(0)) ? form.apply(0) : null;
      case ADD ->
          window.contains(range.apply(0).plus(range.apply(1)))
              ? form.apply(0).plus(form.apply(1))
              : null;
      case SUB ->
          window.contains(range.apply(0).plus(range.apply(1).negated()))
              ? form.apply(0).minus(form.apply(1))
              : null;
      case SDIV, UDIV, ASHR, LSHR -> quotient(operation, form.apply(0), place);
      default -> null;
    };
  }

  private static @Nullable Form quotient(Instruction division, Form dividend, Bounds.Place place) {
    Opcode opcode = division.opcode();
    boolean natural = isNatural(division.operand(0), place);
    if (!(division.operand(1) instanceof Constant by)
        || by.signed() <= 0
        || (!natural && (opcode == Opcode.UDIV || opcode == Opcode.LSHR))) {
      return null;
    }
    BigInteger divisor =
        opcode.isShift()
            ? BigInteger.ONE.shiftLeft(Arithmetic.shiftCount(division.type(), by.bits()))
            : BigInteger.valueOf(by.signed());
    var step = new BigFraction(BigInteger.ONE, divisor);
    BigFraction rounding = BigFraction.ONE.subtract(step);
    boolean roundsDown = natural || opcode == Opcode.ASHR;
    return dividend
        .times(step)
        .plus(Form.within(rounding.negate(), roundsDown ? BigFraction.ZERO : rounding));
  }
}
