package lidc.cli.yosys;

import java.util.function.BinaryOperator;
import lidc.ir.netlist.Wire;

/** Yosys's combinational cells, with Verilog's rules for widths and signs. */
final class Operators {
  private final YosysCell cell;
  private final Signals signals;
  private final int width;
  private final Word a;
  private final boolean signedA;
  private final boolean signed;

  private Operators(YosysCell cell, Signals signals) {
    this.cell = cell;
    this.signals = signals;
    width = cell.port("Y").size();
    a = signals.read(cell, "A");
    signedA = cell.flag("A_SIGNED");
    signed = signedA && cell.flag("B_SIGNED");
  }

  /** The output Y of a cell whose inputs are all defined. */
  static Word evaluate(YosysCell cell, Signals signals) {
    if (!cell.ports().containsKey("A") || !cell.ports().containsKey("Y")) {
      throw unknown(cell);
    }
    var operators = new Operators(cell, signals);
    return operators.result().resize(operators.width, false);
  }

  private Word result() {
    return switch (cell.type()) {
      case "$pos", "$_BUF_" -> a.resize(width, signedA);
      case "$not", "$_NOT_" -> a.resize(width, signedA).not();
      case "$neg" -> a.resize(width, signedA).negate();
      case "$and", "$_AND_" -> bitwise(Wire::and);
      case "$or", "$_OR_" -> bitwise(Wire::or);
      case "$xor", "$_XOR_" -> bitwise(Wire::xor);
      case "$xnor", "$_XNOR_" -> bitwise(Wire::xor).not();
      case "$add" -> modular(Word::add);
      case "$sub" -> modular(Word::sub);
      case "$mul" -> modular(Word::mul);
      case "$div" -> division().quotient();
      case "$mod" -> division().remainder();
      case "$pow" -> power();
      case "$shl", "$sshl" -> shifted().shiftLeft(b());
      case "$shr" -> shifted().shiftRight(b(), false);
      case "$sshr" -> shifted().shiftRight(b(), signedA);
      case "$shift", "$shiftx" -> shiftedEitherWay();
      case "$mux", "$_MUX_", "$pmux" -> choice();
      default -> Word.of(condition());
    };
  }

  private Wire condition() {
    return switch (cell.type()) {
      case "$reduce_or", "$reduce_bool" -> a.any();
      case "$reduce_and" -> a.not().any().not();
      case "$reduce_xor" -> a.parity();
      case "$reduce_xnor" -> a.parity().not();
      case "$logic_not" -> a.any().not();
      case "$logic_and" -> a.any().and(b().any());
      case "$logic_or" -> a.any().or(b().any());
      case "$eq", "$eqx" -> compared(a).eq(compared(b()));
      case "$ne", "$nex" -> compared(a).eq(compared(b())).not();
      case "$lt" -> less(a, b());
      case "$gt" -> less(b(), a);
      case "$le" -> less(b(), a).not();
      case "$ge" -> less(a, b()).not();
      default -> throw unknown(cell);
    };
  }

  private Word b() {
    return signals.read(cell, "B");
  }

  private Word modular(BinaryOperator<Word> operation) {
    return operation.apply(a.resize(width, signed), b().resize(width, signed));
  }

  private Word bitwise(BinaryOperator<Wire> operation) {
    return modular((left, right) -> left.zip(right, operation));
  }

  private Word compared(Word operand) {
    return operand.resize(Math.max(1, Math.max(a.width(), cell.port("B").size())), signed);
  }

  private Wire less(Word left, Word right) {
    return compared(left).less(compared(right), signed);
  }

  private Word shifted() {
    return a.resize(Math.max(width, a.width()), signedA);
  }

  private Word shiftedEitherWay() {
    Word right = shifted().shiftRight(b(), false);
    return cell.flag("B_SIGNED")
        ? shifted().shiftLeft(b().negate()).when(b().sign(), right)
        : right;
  }

  /** At most one bit of S is set, and it chooses its part of B. */
  private Word choice() {
    Word chosen = a;
    Word select = signals.read(cell, "S");
    for (int i = 0; i < select.width(); i++) {
      Word part = signals.read(cell.port("B").subList(i * width, (i + 1) * width));
      chosen = part.when(select.bit(i), chosen);
    }
    return chosen;
  }

  private Word.Division division() {
    int common = Math.max(width, Math.max(a.width(), b().width()));
    Word dividend = a.resize(common, signed);
    Word divisor = b().resize(common, signed);
    if (!signed) {
      return dividend.divide(divisor);
    }
    Word.Division sizes =
        negatedIf(dividend.sign(), dividend).divide(negatedIf(divisor.sign(), divisor));
    return new Word.Division(
        negatedIf(dividend.sign().xor(divisor.sign()), sizes.quotient()),
        negatedIf(dividend.sign(), sizes.remainder()));
  }

  private Word power() {
    Word exponent = b();
    Word base = a.resize(Math.max(width, a.width()), signedA);
    Word one = base.zero().not().negate();
    Word product = one;
    for (int i = exponent.width() - 1; i >= 0; i--) {
      product = product.mul(product);
      product = product.mul(base).when(exponent.bit(i), product);
    }
    if (!cell.flag("B_SIGNED")) {
      return product;
    }
    // A negative power of anything but 1 and -1 is a fraction.
    Wire isUnit = signedA ? base.eq(one).or(base.eq(one.negate())) : base.eq(one);
    return base.zero().when(exponent.sign().and(isUnit.not()), product);
  }

  private static Word negatedIf(Wire condition, Word value) {
    return value.negate().when(condition, value);
  }

  private static UnsupportedModuleException unknown(YosysCell cell) {
    return cell.refusal("a cell of type '" + cell.type() + "'");
  }
}
