package lidc.verilog.floating;

import static lidc.verilog.floating.Bits.when;

import java.util.Collections;
import java.util.List;
import lidc.ir.netlist.Wire;
import lidc.verilog.floating.FloatWire.Normal;
import lidc.verilog.floating.Rounder.Unrounded;
import lidc.verilog.integer.BoundedLogic;
import lidc.verilog.integer.DivisionRows;
import lidc.verilog.integer.Rows;
import org.jspecify.annotations.Nullable;

/**
 * Radix-2 SRT division. The remainder is kept as two numbers that are never added in full, so a row
 * takes the same short time at any precision. Their top four bits choose a digit of -1, 0 or 1 that
 * keeps the remainder from minus the divisor up to, but not including, the divisor.
 */
record FloatDivider(Format format, BoundedLogic logic, Rows.@Nullable Folder folder) {
  private static final int ESTIMATE_BITS = 4;

  Wire divide(FloatWire a, FloatWire b) {
    Normal dividend = a.normalised(logic);
    Normal divisor = b.normalised(logic);
    Wire difference = logic.subtract(dividend.exponent(), divisor.exponent());
    // The quotient lies between 1/2 and 2, and its digits are read as twice that.
    Wire exponent = logic.add(difference, difference.constant(format.bias() - 1));
    var rounder = new Rounder(format, logic);
    Unrounded quotient =
        folder == null
            ? quotient(exponent, dividend.significand(), divisor.significand())
            : folded(exponent, dividend.significand(), divisor.significand(), folder);
    Wire magnitude = rounder.round(rounder.denormalise(quotient));

    Wire sign = a.sign().xor(b.sign());
    Wire infinite = a.isInfinite().or(b.isZero());
    Wire zero = a.isZero().or(b.isInfinite());
    return Special.of(a, b, infinite.and(zero), infinite, zero, sign)
        .orElse(sign.concat(magnitude));
  }

  /** Rows that serve in turn are non-restoring ones, which are slower and a third as large. */
  private Unrounded folded(Wire exponent, Wire dividend, Wire divisor, Rows.Folder rings) {
    int digits = format.precision() + 2;
    Wire doubled = Bits.padded(divisor, 1);
    int width = doubled.width();
    Rows.Result result =
        rings.run(
            new DivisionRows(width, width),
            DivisionRows.start(dividend.zext(width), doubled),
            Collections.nCopies(rings.rowsFor(digits), List.of()));
    Wire remainder = result.state().get(0);
    Wire inexact =
        result.state().get(1).mux(areOpposite(remainder, doubled).not(), remainder.any());
    return new Unrounded(
        exponent,
        result.digits().stream().limit(digits).reduce(Wire::concat).orElseThrow(),
        result.digits().stream().skip(digits).reduce(inexact, Wire::or));
  }

  private Unrounded quotient(Wire exponent, Wire dividend, Wire narrowDivisor) {
    int width = format.precision() + ESTIMATE_BITS - 1;
    Wire divisor = narrowDivisor.named("divisor").zext(width);
    Wire sums = dividend.zext(width);
    Wire carries = sums.constant(0);
    Wire ones = sums.low(0);
    Wire minusOnes = sums.low(0);
    for (int row = 0; row < format.precision() + 2; row++) {
      if (row > 0) {
        sums = sums.shl(1);
        carries = carries.shl(1);
      }
      Wire estimate = sums.high(ESTIMATE_BITS).add(carries.high(ESTIMATE_BITS));
      Wire subtracts = estimate.high(1).not();
      Wire acts = estimate.all().not();
      ones = ones.concat(subtracts);
      minusOnes = minusOnes.concat(acts.and(subtracts.not()));

      Wire multiple = when(acts, divisor.xor(subtracts.replicate(width)));
      Wire odd = sums.xor(carries);
      Wire majority = sums.and(carries).or(odd.and(multiple));
      sums = odd.xor(multiple).named("sums" + row);
      carries = majority.low(width - 1).concat(subtracts);
    }
    Wire remainder = logic.add(sums, carries).named("remainder");
    Wire digits = logic.addWithCarry(ones, minusOnes.not(), remainder.high(1).not(), 0).bits();
    Wire sticky = remainder.any().and(areOpposite(remainder, divisor).not());
    return new Unrounded(exponent, digits.named("quotient"), sticky);
  }

  /** Whether a sum is zero, without adding: each place must then carry if either bit is set. */
  private Wire areOpposite(Wire a, Wire b) {
    return logic.equal(a.xor(b), a.or(b).shl(1));
  }
}
