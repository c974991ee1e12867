package lidc.sim.libc;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.sim.cdfg.HostCall;
import lidc.sim.cdfg.HostFunction;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;

/**
 * {@code <math.h>}, with the same results on every machine. A {@code float} function rounds the
 * result of its {@code double} twin. Transcendental functions may differ from glibc's in the last
 * places.
 */
final class Mathematics implements Header {
  private static final double LN_2 = StrictMath.log(2);

  @Override
  public @Nullable HostFunction find(String name) {
    HostFunction found = find(name, Type.F64);
    if (found != null || !name.endsWith("f")) {
      return found;
    }
    return find(name.substring(0, name.length() - 1), Type.F32);
  }

  private static @Nullable HostFunction find(String name, Type type) {
    DoubleUnaryOperator unary = unary(name);
    if (unary != null) {
      return call -> Arithmetic.fromDouble(type, unary.applyAsDouble(real(call, 0, type)));
    }
    DoubleBinaryOperator binary = binary(name);
    if (binary != null) {
      return call ->
          Arithmetic.fromDouble(
              type, binary.applyAsDouble(real(call, 0, type), real(call, 1, type)));
    }
    long signBit = 1L << (type.width() - 1);
    return switch (name) {
      case "fabs" -> call -> call.argument(0) & ~signBit;
      case "copysign" -> call -> (call.argument(0) & ~signBit) | (call.argument(1) & signBit);
      case "signbit" ->
          call -> type.equals(Type.F32) ? call.argument(0) & signBit : call.argument(0) >>> 63;
      case "isnan" -> call -> Double.isNaN(real(call, 0, type)) ? 1 : 0;
      case "isfinite", "finite" -> call -> Double.isFinite(real(call, 0, type)) ? 1 : 0;
      case "isinf" -> call -> infiniteSign(real(call, 0, type));
      case "nan" -> call -> Arithmetic.fromDouble(type, Double.NaN);
      case "inf", "huge_val" -> call -> Arithmetic.fromDouble(type, Double.POSITIVE_INFINITY);
      case "lround", "llround" -> call -> toLong(round(real(call, 0, type)));
      case "lrint", "llrint" -> call -> toLong(Math.rint(real(call, 0, type)));
      case "ldexp", "scalbn" ->
          call -> Arithmetic.fromDouble(type, Math.scalb(real(call, 0, type), call.intArgument(1)));
      case "scalbln" -> call -> scale(call, type);
      case "remquo" -> call -> remainderAndQuotient(call, type);
      case "ilogb" -> call -> exponent(real(call, 0, type));
      case "frexp" -> call -> splitExponent(call, type);
      case "modf" -> call -> splitFraction(call, type);
      case "fma" -> call -> fusedMultiplyAdd(call, type);
      case "nextafter" -> call -> nextAfter(call, type);
      default -> null;
    };
  }

  private static @Nullable DoubleUnaryOperator unary(String name) {
    return switch (name) {
      case "sqrt" -> Math::sqrt;
      case "cbrt" -> StrictMath::cbrt;
      case "floor" -> Math::floor;
      case "ceil" -> Math::ceil;
      case "trunc" -> Mathematics::truncate;
      case "round" -> Mathematics::round;
      case "rint", "nearbyint" -> Math::rint;
      case "exp" -> StrictMath::exp;
      case "exp2" -> x -> StrictMath.pow(2, x);
      case "expm1" -> StrictMath::expm1;
      case "log" -> StrictMath::log;
      case "log2" -> Mathematics::log2;
      case "log10" -> StrictMath::log10;
      case "log1p" -> StrictMath::log1p;
      case "sin" -> StrictMath::sin;
      case "cos" -> StrictMath::cos;
      case "tan" -> StrictMath::tan;
      case "asin" -> StrictMath::asin;
      case "acos" -> StrictMath::acos;
      case "atan" -> StrictMath::atan;
      case "sinh" -> StrictMath::sinh;
      case "cosh" -> StrictMath::cosh;
      case "tanh" -> StrictMath::tanh;
      case "asinh" -> SpecialFunctions::asinh;
      case "acosh" -> SpecialFunctions::acosh;
      case "atanh" -> SpecialFunctions::atanh;
      case "erf" -> SpecialFunctions::erf;
      case "erfc" -> Erf::erfc;
      case "tgamma" -> SpecialFunctions::gamma;
      case "lgamma" -> SpecialFunctions::logGamma;
      case "logb" ->
          x -> x == 0 ? Double.NEGATIVE_INFINITY : Double.isFinite(x) ? exponent(x) : Math.abs(x);
      default -> null;
    };
  }

  private static @Nullable DoubleBinaryOperator binary(String name) {
    return switch (name) {
      case "pow" ->
          (x, y) -> x == 1 || (x == -1 && Double.isInfinite(y)) ? 1 : StrictMath.pow(x, y);
      case "atan2" -> StrictMath::atan2;
      case "hypot" -> StrictMath::hypot;
      case "fmod" -> (x, y) -> x % y;
      case "remainder" -> Math::IEEEremainder;
      case "fmin" -> (x, y) -> x < y || Double.isNaN(y) ? x : y;
      case "fmax" -> (x, y) -> x > y || Double.isNaN(y) ? x : y;
      case "fdim" -> (x, y) -> x <= y ? 0 : x - y;
      default -> null;
    };
  }

  private static double real(HostCall call, int index, Type type) {
    return Arithmetic.toDouble(type, call.argument(index));
  }

  private static long toLong(double x) {
    long bits = Arithmetic.fromDouble(Type.F64, x);
    return Arithmetic.evaluate(Opcode.FTOSI, Type.I64, Type.F64, bits, 0, 0);
  }

  private static int infiniteSign(double x) {
    return Double.isInfinite(x) ? (int) Math.signum(x) : 0;
  }

  private static double truncate(double x) {
    return x < 0 ? Math.ceil(x) : Math.floor(x);
  }

  private static double round(double x) {
    double whole = truncate(x);
    return Math.abs(x - whole) >= 0.5 ? whole + Math.signum(x) : whole;
  }

  // The whole part is split off, so that powers of two are exact.
  private static double log2(double x) {
    int whole = x > 0 && Double.isFinite(x) ? (int) Math.rint(StrictMath.log(x) / LN_2) : 0;
    return whole + StrictMath.log(Math.scalb(x, -whole)) / LN_2;
  }

  private static int exponent(double x) {
    if (x == 0 || !Double.isFinite(x)) {
      return Double.isInfinite(x) ? Integer.MAX_VALUE : Integer.MIN_VALUE;
    }
    return Math.abs(x) < Double.MIN_NORMAL
        ? Math.getExponent(Math.scalb(x, Long.SIZE)) - Long.SIZE
        : Math.getExponent(x);
  }

  private static long scale(HostCall call, Type type) {
    int exponent = (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, call.argument(1)));
    return Arithmetic.fromDouble(type, Math.scalb(real(call, 0, type), exponent));
  }

  /** As in glibc, the quotient is that of the dividend modulo eight divisors. */
  private static long remainderAndQuotient(HostCall call, Type type) {
    double x = real(call, 0, type);
    double y = real(call, 1, type);
    double divisor = Math.abs(y);
    double rest = Math.abs(x) % (8 * divisor);
    double quotient = Math.rint(rest / divisor - Math.IEEEremainder(rest, divisor) / divisor);
    call.store(call.argument(2), Integer.BYTES, (int) ((x < 0) == (y < 0) ? quotient : -quotient));
    return Arithmetic.fromDouble(type, Math.IEEEremainder(x, y));
  }

  private static long splitExponent(HostCall call, Type type) {
    double x = real(call, 0, type);
    int exponent = x == 0 || !Double.isFinite(x) ? 0 : exponent(x) + 1;
    call.store(call.argument(1), Integer.BYTES, exponent);
    return Arithmetic.fromDouble(type, Math.scalb(x, -exponent));
  }

  private static long splitFraction(HostCall call, Type type) {
    double x = real(call, 0, type);
    call.store(call.argument(1), type.bytes(), Arithmetic.fromDouble(type, truncate(x)));
    return Arithmetic.fromDouble(
        type, Math.copySign(Double.isInfinite(x) ? 0 : x - truncate(x), x));
  }

  private static long fusedMultiplyAdd(HostCall call, Type type) {
    double x = real(call, 0, type);
    double y = real(call, 1, type);
    double z = real(call, 2, type);
    return Arithmetic.fromDouble(
        type,
        type.equals(Type.F32) ? Math.fma((float) x, (float) y, (float) z) : Math.fma(x, y, z));
  }

  private static long nextAfter(HostCall call, Type type) {
    double x = real(call, 0, type);
    double towards = real(call, 1, type);
    return Arithmetic.fromDouble(
        type,
        type.equals(Type.F32) ? Math.nextAfter((float) x, towards) : Math.nextAfter(x, towards));
  }
}
