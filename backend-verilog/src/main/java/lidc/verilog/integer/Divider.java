package lidc.verilog.integer;

import static lidc.verilog.integer.BoundedLogic.isZero;
import static lidc.verilog.integer.BoundedLogic.significantBits;

import lidc.ir.netlist.Wire;
import lidc.verilog.integer.BoundedLogic.Sum;

/**
 * Restoring division, with one row for each bit of the quotient. After n rows the remainder has at
 * most n bits, so the rows form a triangle. Dividing by zero gives all ones, and leaves the
 * dividend.
 */
public final class Divider {
  public record Division(Wire quotient, Wire remainder) {}

  private final BoundedLogic logic;

  public Divider(BoundedLogic logic) {
    this.logic = logic;
  }

  public Division unsigned(Wire dividend, Wire divisor) {
    int width = dividend.width();
    int remainderWidth = isZero(divisor) ? width : significantBits(divisor);
    Wire quotient = dividend.low(0);
    Wire remainder = dividend.low(0);
    for (int bit = width - 1; bit >= 0; bit--) {
      Wire trial = remainder.concat(dividend.bit(bit));
      Sum difference = logic.subtractWithBorrow(trial, divisor.low(trial.width()));
      Wire tooLong = divisor.high(width - trial.width()).any();
      Wire goesIn = difference.carry().or(tooLong).not().named("quotient" + bit);
      quotient = quotient.concat(goesIn);
      remainder = goesIn.mux(difference.bits(), trial).low(Math.min(trial.width(), remainderWidth));
    }
    return new Division(quotient, remainder.zext(width));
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
