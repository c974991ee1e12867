package lidc.verilog.floating;

import lidc.ir.netlist.Wire;
import lidc.verilog.integer.BoundedLogic;

/** Comparisons. Each is false if an operand is NaN, and the two zeros are equal. */
record FloatComparator(BoundedLogic logic) {
  Wire equal(FloatWire a, FloatWire b) {
    return ordered(a, b).and(logic.equal(a.bits(), b.bits()).or(areZeros(a, b)));
  }

  Wire less(FloatWire a, FloatWire b) {
    return ordered(a, b).and(below(a, b));
  }

  Wire lessOrEqual(FloatWire a, FloatWire b) {
    return ordered(a, b).and(below(b, a).not());
  }

  private Wire below(FloatWire a, FloatWire b) {
    Wire smaller = logic.less(a.magnitude(), b.magnitude(), false);
    Wire larger = logic.less(b.magnitude(), a.magnitude(), false);
    Wire ifNegative = b.sign().mux(larger, areZeros(a, b).not());
    return a.sign().mux(ifNegative, b.sign().not().and(smaller));
  }

  private static Wire ordered(FloatWire a, FloatWire b) {
    return a.isNaN().or(b.isNaN()).not();
  }

  private static Wire areZeros(FloatWire a, FloatWire b) {
    return a.isZero().and(b.isZero());
  }
}
