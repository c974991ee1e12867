package lidc.verilog.integer;

import static lidc.verilog.integer.BoundedLogic.isZero;
import static lidc.verilog.integer.BoundedLogic.significantBits;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import lidc.ir.netlist.Wire;
import lidc.ir.target.Target.Dsp;
import lidc.verilog.integer.BoundedLogic.Sum;

/**
 * Multiplies by summing partial products, each of which fits one DSP block, in a balanced tree. A
 * partial product that is zero, or that lies above the wanted bits, is never built.
 */
public final class Multiplier {
  /** The widest part of a sum that leaves room for its carries in one wire. */
  private static final int LIMB = Long.SIZE - 2;

  /** A number of any width: its pieces, least significant first, from bit {@code offset} up. */
  public record Term(int offset, List<Wire> pieces) {
    public static Term of(Wire bits) {
      return new Term(0, List.of(bits));
    }

    public Term shl(int count) {
      return new Term(offset + count, pieces);
    }

    public int end() {
      return offset + pieces.stream().mapToInt(Wire::width).sum();
    }

    /** Some of its bits; those outside the pieces are zero. */
    public Wire bits(int from, int count) {
      Wire nothing = pieces.get(0).low(0);
      Wire bits = nothing.zext(Math.min(count, Math.max(0, offset - from)));
      int at = offset;
      for (Wire piece : pieces) {
        int low = Math.max(from, at) - at;
        int high = Math.min(from + count, at + piece.width()) - at - 1;
        bits = high < low ? bits : piece.slice(high, low).concat(bits);
        at += piece.width();
      }
      return bits.zext(count);
    }
  }

  private final Dsp dsp;
  private final BoundedLogic logic;

  public Multiplier(Dsp dsp, BoundedLogic logic) {
    this.dsp = dsp;
    this.logic = logic;
  }

  /** The whole unsigned product, which may be wider than a wire. */
  public Term whole(Wire a, Wire b) {
    return product(a, b, a.width() + b.width());
  }

  public Wire lowerHalf(Wire a, Wire b) {
    return product(a, b, a.width()).bits(0, a.width());
  }

  public Wire upperHalf(Wire a, Wire b) {
    return product(a, b, 2 * a.width()).bits(a.width(), a.width());
  }

  /** Read as unsigned, a negative operand adds the other one to the upper half: take that back. */
  public Wire signedUpperHalf(Wire a, Wire b) {
    int width = a.width();
    if (width <= dsp.narrow() + 1 && 2 * width <= Long.SIZE) {
      return a.smul(b, 2 * width).high(width);
    }
    Wire excess = logic.add(a.and(b.ashr(width)), b.and(a.ashr(width))).named("excess");
    return logic.subtract(upperHalf(a, b), excess);
  }

  /** The lowest {@code limit} bits of the unsigned product. */
  private Term product(Wire a, Wire b, int limit) {
    List<Term> straight = partialProducts(a, b, limit);
    List<Term> crossed = partialProducts(b, a, limit);
    List<Term> terms = new ArrayList<>();
    for (Term term : crossed.size() < straight.size() ? crossed : straight) {
      terms.add(new Term(term.offset, List.of(term.pieces.get(0).named("partial" + term.offset))));
    }
    terms.sort(Comparator.comparingInt(Term::offset));
    return terms.isEmpty() ? new Term(0, List.of(a.constant(0))) : sum(terms, limit);
  }

  private List<Term> partialProducts(Wire wide, Wire narrow, int limit) {
    List<Term> terms = new ArrayList<>();
    for (int i = 0; i < wide.width(); i += dsp.wide()) {
      for (int j = 0; j < narrow.width() && i + j < limit; j += dsp.narrow()) {
        Wire x = digit(wide, i, dsp.wide());
        Wire y = digit(narrow, j, dsp.narrow());
        Wire partial = x.mul(y, Math.min(x.width() + y.width(), limit - i - j));
        if (!isZero(partial)) {
          terms.add(new Term(i + j, List.of(partial)));
        }
      }
    }
    return terms;
  }

  private static Wire digit(Wire number, int low, int width) {
    Wire digit = number.slice(Math.min(low + width, number.width()) - 1, low);
    return digit.low(significantBits(digit));
  }

  /** Adds terms whose offsets rise. */
  private Term sum(List<Term> terms, int limit) {
    if (terms.size() == 1) {
      return terms.get(0);
    }
    int half = terms.size() / 2;
    Term lower = sum(terms.subList(0, half), limit);
    Term upper = sum(terms.subList(half, terms.size()), limit);
    List<Wire> pieces = new ArrayList<>();
    for (int at = lower.offset; at < upper.offset; at += LIMB) {
      pieces.add(lower.bits(at, Math.min(LIMB, upper.offset - at)));
    }
    int end = Math.min(limit, Math.max(lower.end(), upper.end()) + 1);
    Wire carry = lower.bits(0, 0).zext(1);
    for (int at = upper.offset; at < end; at += LIMB) {
      int count = Math.min(LIMB, end - at);
      int carryWidth = at + count < end ? 1 : 0;
      Sum sum = logic.addWithCarry(lower.bits(at, count), upper.bits(at, count), carry, carryWidth);
      pieces.add(sum.bits());
      carry = sum.carry();
    }
    return new Term(lower.offset, pieces);
  }
}
