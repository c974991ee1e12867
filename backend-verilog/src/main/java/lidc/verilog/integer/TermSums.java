package lidc.verilog.integer;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import lidc.ir.netlist.Wire;
import lidc.verilog.integer.BoundedLogic.Sum;

/** Adds terms of any width, up to bit {@code limit}. */
record TermSums(BoundedLogic logic, int limit) {
  /** The widest part of a sum that leaves room for its carries in one wire. */
  static final int LIMB = Long.SIZE - 2;

  /** Adds each {@code chain} neighbouring terms one after the other, and those sums in a tree. */
  Term of(List<Term> terms, int chain) {
    List<Term> rising = terms.stream().sorted(Comparator.comparingInt(Term::offset)).toList();
    for (int group = chain; rising.size() > 1; group = 2) {
      List<Term> sums = new ArrayList<>();
      for (int at = 0; at < rising.size(); at += group) {
        List<Term> neighbours = rising.subList(at, Math.min(at + group, rising.size()));
        sums.add(neighbours.stream().reduce(this::plus).orElseThrow());
      }
      rising = sums;
    }
    return rising.get(0);
  }

  /** The offset of {@code upper} is no less than that of {@code lower}. */
  Term plus(Term lower, Term upper) {
    List<Wire> pieces = new ArrayList<>();
    for (int at = lower.offset(); at < upper.offset(); at += LIMB) {
      pieces.add(lower.bits(at, Math.min(LIMB, upper.offset() - at)));
    }
    boolean signed = lower.signed() || upper.signed();
    int end = Math.min(limit, Math.max(end(lower, signed), end(upper, signed)) + 1);
    Wire carry = lower.bits(0, 0).zext(1);
    for (int at = upper.offset(); at < end; at += LIMB) {
      int count = Math.min(LIMB, end - at);
      int carryWidth = at + count < end ? 1 : 0;
      Sum sum = logic.addWithCarry(lower.bits(at, count), upper.bits(at, count), carry, carryWidth);
      pieces.add(sum.bits());
      carry = sum.carry();
    }
    return new Term(lower.offset(), pieces, signed);
  }

  private static int end(Term term, boolean asSigned) {
    return term.end() + (asSigned && !term.signed() ? 1 : 0);
  }
}
