package lidc.verilog.integer;

import static lidc.verilog.integer.BoundedLogic.isZero;

import java.util.List;
import lidc.ir.netlist.Wire;
import lidc.ir.target.Target;
import org.jspecify.annotations.Nullable;

/** Multiplies by summing partial products: of DSP blocks, or of rows of LUTs if there are none. */
public final class Multiplier {
  /** A block adds the sum before it to its own product, so sums in a chain take no LUTs. */
  private static final int CASCADE = 3;

  private final Target target;
  private final BoundedLogic logic;
  private final Rows.@Nullable Folder folder;

  /** Without a folder, every partial product has hardware of its own. */
  public Multiplier(Target target, BoundedLogic logic, Rows.@Nullable Folder folder) {
    this.target = target;
    this.logic = logic;
    this.folder = folder;
  }

  /** The whole unsigned product, which may be wider than a wire. */
  public Term whole(Wire a, Wire b) {
    return product(a, b, false, a.width() + b.width());
  }

  /** The low bits of the product of two signed numbers, which may be narrower than that. */
  public Wire low(Wire a, Wire b, int width) {
    return product(a, b, true, width).bits(0, width);
  }

  public Wire upperHalf(Wire a, Wire b) {
    return whole(a, b).bits(a.width(), a.width());
  }

  public Wire signedUpperHalf(Wire a, Wire b) {
    int width = a.width();
    if (target.hasDspBlocks()) {
      return product(a, b, true, 2 * width).bits(width, width);
    }
    // Read as unsigned, a negative operand adds the other one to the upper half: take that back.
    Wire excess = logic.add(a.and(b.ashr(width)), b.and(a.ashr(width))).named("excess");
    return logic.subtract(upperHalf(a, b), excess);
  }

  private Term product(Wire a, Wire b, boolean signed, int limit) {
    Factor x = new Factor(a, signed, 0).below(limit);
    Factor y = a.equals(b) ? x : new Factor(b, signed, 0).below(limit);
    List<Term> terms = isZero(x.bits()) || isZero(y.bits()) ? List.of() : terms(x, y, limit);
    return terms.isEmpty()
        ? Term.of(a.constant(0))
        : new TermSums(logic, limit).of(terms, target.hasDspBlocks() ? CASCADE : 2);
  }

  private List<Term> terms(Factor a, Factor b, int limit) {
    if (target.hasDspBlocks()) {
      var blocks = new BlockProducts(target, limit);
      return folder == null ? blocks.laidOut(a, b) : blocks.folded(a, b, folder);
    }
    var rows = new RowProducts(logic, limit);
    return folder == null ? rows.laidOut(a, b) : rows.folded(a, b, folder);
  }
}
