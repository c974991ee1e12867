package lidc.verilog.arithmetic;

import static lidc.verilog.arithmetic.BoundedLogic.isZero;
import static lidc.verilog.arithmetic.BoundedLogic.significantBits;

import lidc.ir.netlist.Wire;
import lidc.verilog.arithmetic.BoundedLogic.Sum;

/**
 * Restoring division, with one row for each bit of the quotient. After n rows the remainder has at
 * most n bits, so the rows form a triangle. Dividing by zero gives all ones, and leaves the
 * dividend.
 */
final class Divider {
  record Division(Wire quotient, Wire remainder) {}

  private final BoundedLogic logic;

  Divider(BoundedLogic logic) {
    this.logic = logic;
  }

  Division unsigned(Wire dividend, Wire divisor) {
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
  Division signed(Wire dividend, Wire divisor) {
    Wire dividendSign = dividend.high(1);
    Wire divisorSign = divisor.high(1);
    Division magnitudes =
        unsigned(
            negatedIf(dividendSign, dividend).named("dividend"),
            negatedIf(divisorSign, divisor).named("divisor"));
    Wire negative = dividendSign.xor(divisorSign).and(divisor.any());
    return new Division(
        negatedIf(negative, magnitudes.quotient), negatedIf(dividendSign, magnitudes.remainder));
  }

  private Wire negatedIf(Wire condition, Wire value) {
    int width = value.width();
    return logic.add(value.xor(condition.replicate(width)), condition.zext(width));
  }
}
