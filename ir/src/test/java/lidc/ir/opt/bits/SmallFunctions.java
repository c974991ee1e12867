package lidc.ir.opt.bits;

import java.math.BigInteger;
import java.util.List;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Type;
import lidc.ir.opt.Evaluator;

/** Functions in text whose operands are few enough to try them all. */
final class SmallFunctions {
  static final List<String> OPERATIONS =
      List.of(
          "add", "sub", "mul", "and", "or", "xor", "shl", "lshr", "ashr", "udiv", "urem", "sdiv",
          "srem", "umulh", "smulh");

  private static final int FUEL = 100;

  private SmallFunctions() {}

  static Instruction named(Function function, String name) {
    return function.instructions().stream()
        .filter(instruction -> instruction.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  static long result(Function function, long... arguments) {
    return Evaluator.run(function, FUEL, arguments).orElseThrow().results().get(0);
  }

  /** One bit for each value of a type of at most six bits, set if the range stands for it. */
  static long members(Range range, Type type) {
    long least = range.min().longValueExact();
    long length =
        range.max().subtract(range.min()).min(BigInteger.valueOf(type.mask())).longValue();
    long members = 0;
    for (long value = least; value <= least + length; value++) {
      members |= 1L << (value & type.mask());
    }
    return members;
  }

  /** What extension makes of a value's low bits. */
  static long restored(long value, int bits, boolean signed, Type type) {
    Type narrow = Type.integer(bits);
    return (signed ? narrow.signed(value & narrow.mask()) : value & narrow.mask()) & type.mask();
  }
}
