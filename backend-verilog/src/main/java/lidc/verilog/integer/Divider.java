package lidc.verilog.integer;

import static lidc.verilog.integer.BoundedLogic.isZero;
import static lidc.verilog.integer.BoundedLogic.significantBits;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.Wire;
import org.jspecify.annotations.Nullable;

/**
 * Divides with one row for each bit of the quotient. After n rows the remainder has at most n bits,
 * so the rows form a triangle. Dividing by zero gives all ones, and leaves the dividend.
 */
public final class Divider {
  public record Division(Wire quotient, Wire remainder) {}

  private final BoundedLogic logic;
  private final Rows.Folder folder;

  /** Without a folder, every row has logic of its own. */
  public Divider(BoundedLogic logic, Rows.@Nullable Folder folder) {
    this.logic = logic;
    this.folder = folder == null ? new LaidOutRows(logic) : folder;
  }

  public Division unsigned(Wire dividend, Wire divisor) {
    int width = dividend.width();
    int count = folder.rowsFor(width);
    var rows =
        new DivisionRows(1 + width - count, isZero(divisor) ? width : significantBits(divisor));
    List<List<Wire>> feed = new ArrayList<>();
    for (int bit = count - 1; bit >= 0; bit--) {
      feed.add(List.of(dividend.lshr(bit).bit(0)));
    }
    Rows.Words start = DivisionRows.start(dividend.low(0), divisor);
    Rows.Result result = folder.run(rows, start, feed);
    Wire bits = result.state().get(0);
    Wire owed = divisor.low(bits.width()).and(result.state().get(1).replicate(bits.width()));
    return new Division(result.number(width), logic.add(bits, owed).zext(width));
  }

  /** Divides the magnitudes, so that the quotient is rounded toward zero. */
  public Division signed(Wire dividend, Wire divisor) {
    Wire dividendSign = dividend.high(1);
    Wire divisorSign = divisor.high(1);
    Division magnitudes =
        unsigned(
            logic.negatedIf(dividendSign, dividend).named("dividend"),
            logic.negatedIf(divisorSign, divisor).named("divisor"));
    Wire negative = dividendSign.xor(divisorSign).and(divisor.any());
    return new Division(
        logic.negatedIf(negative, magnitudes.quotient),
        logic.negatedIf(dividendSign, magnitudes.remainder));
  }
}
