package lidc.ir.opt;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;

/** Multiplies by a constant with a balanced tree of adders, one leaf for each signed digit. */
final class ConstantProduct {
  /** With more digits than this, a multiplier is smaller and no slower. */
  private static final int MOST_DIGITS = 6;

  private record Digit(int position, boolean negative) {}

  private ConstantProduct() {}

  /** The product of {@code x} and a constant that is not zero. */
  static Value emit(Value x, Constant factor, Builder build) {
    List<Digit> digits = canonicalDigits(factor);
    if (digits.size() > MOST_DIGITS) {
      return build.binary(Opcode.MUL, x, factor);
    }
    var terms = new ArrayList<Term>();
    for (Digit digit : digits) {
      Value shifted = digit.position() == 0 ? x : build.binary(Opcode.SHL, x, digit.position());
      terms.add(new Term(shifted, digit.negative()));
    }
    return sum(terms, build).signed(build);
  }

  /** The fewest digits of 1 and -1 that give the constant, modulo its type. */
  private static List<Digit> canonicalDigits(Constant factor) {
    var digits = new ArrayList<Digit>();
    int width = factor.type().width();
    long rest = factor.bits();
    for (int position = 0; position < width; position++, rest >>>= 1) {
      if ((rest & 1) != 0) {
        boolean negative = (rest & 2) != 0 && position < width - 1;
        digits.add(new Digit(position, negative));
        rest += negative ? 1 : -1;
      }
    }
    // 3 is 2 + 1 as well as 4 - 1, and a sum of positive terms has a range that is easier to see.
    if (Long.bitCount(factor.bits()) == digits.size()) {
      return IntStream.range(0, width)
          .filter(position -> (factor.bits() >>> position & 1) != 0)
          .mapToObj(position -> new Digit(position, false))
          .toList();
    }
    return digits;
  }

  private static Term sum(List<Term> terms, Builder build) {
    if (terms.size() == 1) {
      return terms.get(0);
    }
    int half = terms.size() / 2;
    Term low = sum(terms.subList(0, half), build);
    return low.combine(Opcode.ADD, sum(terms.subList(half, terms.size()), build), build);
  }
}
