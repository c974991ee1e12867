package lidc.verilog.integer;

import static lidc.verilog.integer.BoundedLogic.isZero;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.Wire;

/**
 * Partial products in LUTs, up to bit {@code limit}: a row for each bit of one factor. A row that
 * chooses between a sum and one of its terms takes no more LUTs than its adder.
 */
record RowProducts(BoundedLogic logic, int limit) {
  /** Adds the operand if the fed bit is set, and gives up the lowest bit of the sum. */
  private record ShiftAndAdd(int limit) implements Rows {
    @Override
    public Words fit(Words words, int first, int last) {
      Wire operand = words.operands().get(0);
      int width = Math.max(1, Math.min(operand.width(), limit - first));
      return new Words(List.of(operand.low(width)), List.of(words.state().get(0).low(width)));
    }

    @Override
    public Step row(BoundedLogic logic, Words words, List<Wire> fed) {
      Wire before = words.state().get(0);
      Wire adds = fed.get(0);
      var sum = logic.addWithCarry(before, words.operands().get(0), adds.constant(0), 1);
      Wire after = adds.mux(sum.bits(), before);
      Wire upper = adds.and(sum.carry()).concat(after.high(after.width() - 1));
      return new Step(List.of(upper), after.bit(0));
    }
  }

  /** A term for every two rows. A signed product has at most 64 bits. */
  List<Term> laidOut(Factor a, Factor b) {
    if (rows(a) < rows(b)) {
      return laidOut(b, a);
    }
    List<Term> terms = new ArrayList<>();
    int plain = b.width() - (b.signed() ? 1 : 0);
    for (int bit = 0; bit < plain; bit++) {
      if (!isZero(b.bits().bit(bit))) {
        Term row = row(a, b.bits().bit(bit), bit);
        if (bit + 1 < plain && !b.bits().isConstant()) {
          bit++;
          row = addedIf(b.bits().bit(bit), row, row(a, b.bits().bit(bit).constant(1), bit));
        }
        terms.add(row);
      }
    }
    if (b.signed()) {
      Wire value = a.resized(Math.min(a.width() + 1, limit - plain));
      var negated = new Factor(logic.subtract(value.constant(0), value), true, 0);
      terms.add(row(negated, b.bits().high(1), plain));
    }
    return terms;
  }

  List<Term> folded(Factor a, Factor b, Rows.Folder folder) {
    Wire x = a.signed() ? a.resized(limit) : a.bits();
    Wire y = b.signed() ? b.resized(limit) : b.bits();
    Wire operand = x.width() < y.width() ? y : x;
    Wire bits = x.width() < y.width() ? x : y;
    List<List<Wire>> feed = new ArrayList<>();
    for (int bit = 0; bit < folder.rowsFor(bits.width()); bit++) {
      feed.add(List.of(bits.lshr(bit).bit(0)));
    }
    var start = new Rows.Words(List.of(operand), List.of(operand.constant(0)));
    Rows.Result result = folder.run(new ShiftAndAdd(limit), start, feed);
    List<Wire> pieces = new ArrayList<>(result.digits());
    pieces.addAll(result.state());
    return List.of(new Term(0, pieces, false));
  }

  private static int rows(Factor factor) {
    return factor.bits().isConstant()
        ? Long.bitCount(factor.bits().constantValue()) - Long.SIZE
        : factor.width();
  }

  private Term row(Factor a, Wire bit, int offset) {
    Wire value = a.bits().low(Math.min(a.width(), limit - offset));
    return new Term(offset, List.of(value.and(bit.replicate(value.width()))), a.signed());
  }

  private Term addedIf(Wire condition, Term lower, Term upper) {
    Term sum = new TermSums(logic, limit).plus(lower, upper);
    List<Wire> pieces = new ArrayList<>();
    int at = sum.offset();
    for (Wire piece : sum.pieces()) {
      pieces.add(condition.mux(piece, lower.bits(at, piece.width())));
      at += piece.width();
    }
    return new Term(sum.offset(), pieces, sum.signed());
  }
}
