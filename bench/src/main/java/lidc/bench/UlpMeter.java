package lidc.bench;

import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import lidc.frontend.CFrontEnd;
import lidc.frontend.library.HardwareLibrary;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Type;
import lidc.ir.source.Diagnostics;
import lidc.sim.cdfg.Interpreter;
import lidc.sim.libc.CRuntime;
import lidc.sim.libc.Console;

/** Measures one function of the hardware library, in the interpreter, at one precision. */
final class UlpMeter {
  /** Each is tried with both signs, and with each other. */
  private static final List<Double> SPECIAL =
      List.of(
          0.0,
          0.5,
          1.0,
          3.0,
          Double.MIN_VALUE,
          Double.MAX_VALUE,
          (double) Float.MIN_VALUE,
          (double) Float.MAX_VALUE,
          Double.POSITIVE_INFINITY,
          Double.NaN);

  /** A double and a float that are extremely near to multiples of pi/2. */
  private static final List<Double> RIGHT_ANGLES = List.of(0x1.6ac5b262ca1ffp849, 0x1.f37c8ap95);

  /** The error at some operands. A wrong zero, infinity or NaN has an infinite one. */
  record Sample(double ulps, double x, double y) {}

  private final Transcendental function;
  private final Type type;
  private final boolean single;
  private final Function top;
  private final Interpreter interpreter;
  private Sample worst = new Sample(0, 0, 0);

  UlpMeter(Transcendental function, Type type) {
    this.function = function;
    this.type = type;
    this.single = type.equals(Type.F32);
    String real = single ? "float" : "double";
    String source =
        "#include <math.h>\nT f(T x, T y) { return ".replace("T", real)
            + name()
            + (function.isBinary() ? "(x, y); }" : "(x); }");
    var diagnostics =
        new Diagnostics(
            message -> {
              throw new IllegalStateException(message.render());
            });
    Program program = CFrontEnd.translate("ulps.c", source, diagnostics);
    top = program.definition("f").orElseThrow();
    Console silent = Console.writingTo(OutputStream.nullOutputStream());
    interpreter =
        new CRuntime(HardwareLibrary.link(program, top), silent, diagnostics).interpreter();
  }

  String name() {
    return function.cName() + (single ? "f" : "");
  }

  /** The largest error over the special operands and {@code count} random ones. */
  Sample worstOf(int count, Dice dice) {
    RIGHT_ANGLES.forEach(x -> measure(x, 1));
    for (double x : SPECIAL) {
      for (double y : function.isBinary() ? SPECIAL : List.of(1.0)) {
        measure(x, y);
        measure(-x, y);
        if (function.isBinary()) {
          measure(x, -y);
          measure(-x, -y);
        }
      }
    }
    for (int i = 0; i < count; i++) {
      double x = narrow(operand(dice));
      boolean aimed = function == Transcendental.POW && dice.percent(70);
      // A power is hardest where its logarithm is large, but still in range.
      double logarithm = (single ? 104 : 745) * signedFraction(dice);
      measure(x, aimed ? logarithm / StrictMath.log(x) : operand(dice));
    }
    return worst;
  }

  private double operand(Dice dice) {
    return switch (dice.below(8)) {
      case 0 -> Arithmetic.toDouble(type, dice.bits() & type.mask());
      case 1 -> 1 + Math.scalb(signedFraction(dice), -dice.below(single ? 24 : 53));
      case 2 -> dice.between(-1000, 1000) * Math.PI / 2;
      case 3 -> Math.scalb(signedFraction(dice), dice.between(-30, 11));
      default -> Math.scalb(signedFraction(dice), dice.between(-4, 7));
    };
  }

  private static double signedFraction(Dice dice) {
    return Math.scalb((double) dice.bits(), 1 - Long.SIZE);
  }

  private void measure(double wideX, double wideY) {
    double x = narrow(wideX);
    double y = function.isBinary() ? narrow(wideY) : 1;
    long bits =
        interpreter.call(top, Arithmetic.fromDouble(type, x), Arithmetic.fromDouble(type, y));
    double ulps = error(Arithmetic.toDouble(type, bits), x, y);
    if (ulps > worst.ulps()) {
      worst = new Sample(ulps, x, y);
    }
  }

  private double error(double result, double x, double y) {
    double expected = narrow(function.approximate(x, y));
    if (!isOrdinary(x) || !isOrdinary(y) || !isOrdinary(expected) || !Double.isFinite(result)) {
      return Double.compare(result, expected) == 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    BigDecimal precise = function.precise(x, y);
    double below = Math.min(Math.abs(result), Math.abs(precise.doubleValue()));
    var ulp = new BigDecimal(single ? Math.ulp((float) below) : Math.ulp(below));
    BigDecimal difference = new BigDecimal(result).subtract(precise).abs();
    return difference.divide(ulp, MathContext.DECIMAL64).doubleValue();
  }

  private static boolean isOrdinary(double x) {
    return x != 0 && Double.isFinite(x);
  }

  private double narrow(double x) {
    return single ? (float) x : x;
  }
}
