package lidc.verilog.integer;

import static lidc.verilog.integer.BoundedLogic.isZero;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import lidc.ir.netlist.Wire;
import lidc.ir.target.Target;

/**
 * Partial products that each fit one DSP block. One that is zero, or that lies at or above bit
 * {@code limit}, is never built.
 */
record BlockProducts(Target target, int limit) {
  private record Pair(Factor wide, Factor narrow, int offset, int width) {
    boolean signed() {
      return wide.signed() || narrow.signed();
    }
  }

  /** The product of what is fed, in a block that serves several pairs in turn. */
  private record Turns(boolean signed, int width) implements Rows {
    @Override
    public Step row(BoundedLogic logic, Words words, List<Wire> fed) {
      return new Step(List.of(), multiply(fed.get(0), fed.get(1), signed, width));
    }
  }

  List<Term> laidOut(Factor a, Factor b) {
    List<Term> terms = new ArrayList<>();
    for (Pair pair : pairs(a, b)) {
      boolean signed = pair.signed();
      Wire x = pair.wide.resized(pair.wide.width(signed));
      Wire y = pair.narrow.resized(pair.narrow.width(signed));
      terms.add(term(pair, multiply(x, y, signed, pair.width)));
    }
    return terms;
  }

  List<Term> folded(Factor a, Factor b, Rows.Folder folder) {
    List<Pair> pairs = pairs(a, b);
    if (pairs.size() < 2) {
      return laidOut(a, b);
    }
    boolean signed = pairs.stream().anyMatch(Pair::signed);
    int wide = most(pairs, pair -> pair.wide.width(signed));
    int narrow = most(pairs, pair -> pair.narrow.width(signed));
    List<List<Wire>> feed = new ArrayList<>();
    for (int row = 0; row < folder.rowsFor(pairs.size()); row++) {
      Pair pair = pairs.get(Math.min(row, pairs.size() - 1));
      feed.add(List.of(pair.wide.resized(wide), pair.narrow.resized(narrow)));
    }
    var turns = new Turns(signed, most(pairs, Pair::width));
    List<Wire> products = folder.run(turns, new Rows.Words(List.of(), List.of()), feed).digits();
    List<Term> terms = new ArrayList<>();
    for (Pair pair : pairs) {
      terms.add(term(pair, products.get(terms.size()).low(pair.width)));
    }
    return terms;
  }

  private static int most(List<Pair> pairs, Function<Pair, Integer> width) {
    return Collections.max(pairs.stream().map(width).toList());
  }

  private static Wire multiply(Wire x, Wire y, boolean signed, int width) {
    return signed ? x.smul(y, width) : x.mul(y, width);
  }

  private static Term term(Pair pair, Wire product) {
    return new Term(pair.offset, List.of(product.named("partial" + pair.offset)), pair.signed());
  }

  /** The fewest pairs; and of those plans, the one that leaves the fewest to LUTs. */
  private List<Pair> pairs(Factor a, Factor b) {
    int wide = target.dsp().wide();
    int narrow = target.dsp().narrow();
    List<List<Pair>> plans = new ArrayList<>();
    plans.add(pairs(a.digits(wide), b.digits(narrow), false));
    plans.add(pairs(b.digits(wide), a.digits(narrow), false));
    plans.add(pairs(a.digits(narrow), b.digits(narrow), a.equals(b)));
    return Collections.min(
        plans,
        Comparator.<List<Pair>>comparingInt(List::size)
            .thenComparingLong(
                plan ->
                    plan.stream()
                        .filter(pair -> pair.width < target.cells().leastDspBits())
                        .count()));
  }

  /** In a square, the product of two different digits stands for both of its kind. */
  private List<Pair> pairs(List<Factor> wide, List<Factor> narrow, boolean square) {
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < wide.size(); i++) {
      for (int j = square ? i : 0; j < narrow.size(); j++) {
        int offset = wide.get(i).offset() + narrow.get(j).offset() + (square && i != j ? 1 : 0);
        if (offset < limit) {
          Factor x = cut(wide.get(i), limit - offset);
          Factor y = cut(narrow.get(j), limit - offset);
          if (!isZero(x.bits()) && !isZero(y.bits())) {
            pairs.add(new Pair(x, y, offset, Math.min(x.width() + y.width(), limit - offset)));
          }
        }
      }
    }
    return pairs;
  }

  private static Factor cut(Factor digit, int bits) {
    return digit.below(digit.offset() + bits);
  }
}
