package lidc.verilog.floating;

import static org.assertj.core.api.Assertions.fail;

import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Wire;
import lidc.ir.target.Target;
import lidc.sim.netlist.Simulator;
import lidc.verilog.integer.BoundedLogic;
import lidc.verilog.integer.LaidOutRows;
import lidc.verilog.integer.Multiplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs the generators at reduced widths, on all operands, against exact arithmetic. */
class SmallFormatsTest {
  private static final Format TINY = new Format(4, 3);
  private static final Format HALF = new Format(5, 10);
  private static final int INTEGER_BITS = 14;

  private final SmallFloats tiny = new SmallFloats(TINY);
  private final SmallFloats half = new SmallFloats(HALF);
  private final ModuleBuilder m = new ModuleBuilder("unit");
  private final BoundedLogic logic = new BoundedLogic(m, Target.xc7(), Integer.MAX_VALUE);
  private final FloatUnits units =
      new FloatUnits(logic, new Multiplier(Target.xc7(), logic, null), null);
  private final Converter converter = new Converter(logic);

  @ParameterizedTest
  @EnumSource(names = {"FADD", "FSUB", "FMUL", "FDIV", "FEQ", "FLT", "FLE"})
  void isExactOnEveryPair(Opcode opcode) {
    int width = TINY.width();
    checkAll(
        2 * width,
        pair ->
            units.inOneFormat(
                opcode,
                new FloatWire(TINY, pair.high(width)),
                new FloatWire(TINY, pair.low(width))),
        pair -> tiny.evaluate(opcode, pair >> width, pair % (1 << width)));
  }

  @Test
  void takesEveryRoot() {
    checkAll(
        HALF.width(),
        a -> new SquareRoot(HALF, logic, new LaidOutRows(logic)).of(new FloatWire(HALF, a)),
        a -> half.evaluate(Opcode.FSQRT, a, a));
  }

  @Test
  void convertsEverySignedInteger() {
    checkAll(
        INTEGER_BITS,
        a -> converter.fromSigned(HALF, a),
        a -> half.nearest((double) Type.integer(INTEGER_BITS).signed(a)));
  }

  @Test
  void convertsEveryUnsignedInteger() {
    checkAll(INTEGER_BITS, a -> converter.fromUnsigned(HALF, a), a -> half.nearest((double) a));
  }

  @Test
  void truncatesEveryFloat() {
    long limit = 1L << (INTEGER_BITS - 1);
    checkAll(
        HALF.width(),
        a -> converter.toSigned(new FloatWire(HALF, a), INTEGER_BITS),
        a -> Math.abs(half.value(a)) < limit ? (long) half.value(a) & (2 * limit - 1) : limit);
  }

  @Test
  void widensEveryFloat() {
    checkAll(
        TINY.width(),
        a -> converter.widen(new FloatWire(TINY, a), HALF),
        a -> Double.isNaN(tiny.value(a)) ? nan(a, TINY, HALF) : half.nearest(tiny.value(a)));
  }

  @Test
  void narrowsEveryFloat() {
    checkAll(
        HALF.width(),
        a -> converter.narrow(new FloatWire(HALF, a), TINY),
        a -> Double.isNaN(half.value(a)) ? nan(a, HALF, TINY) : tiny.nearest(half.value(a)));
  }

  private static long nan(long bits, Format from, Format to) {
    long fraction = bits % (1L << from.fractionBits()) << to.fractionBits() >> from.fractionBits();
    return bits >> (from.width() - 1) << (to.width() - 1) | to.quietNaN() | fraction;
  }

  private void checkAll(int width, UnaryOperator<Wire> unit, LongUnaryOperator reference) {
    m.output("y", unit.apply(m.input("a", width)));
    var simulator = new Simulator(FlatNetlist.of(m.build()), 1);
    for (long a = 0; a < 1L << width; a++) {
      simulator.poke(simulator.net("a"), a);
      long expected = reference.applyAsLong(a);
      if (simulator.peek("y") != expected) {
        fail("%x gives %x, not %x", a, simulator.peek("y"), expected);
      }
    }
  }
}
