package lidc.sim.libc;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.ir.cdfg.Type;
import lidc.sim.call.CheckFailedException;
import lidc.sim.cdfg.HostFunction;
import org.jspecify.annotations.Nullable;

/** gcc's bit-counting builtins. Zero has as many leading and trailing zeros as it has bits. */
final class Builtins implements Header {
  private static final Pattern COUNTING =
      Pattern.compile("__builtin_(popcount|parity|clz|ctz|ffs)(l{0,2})");

  @Override
  public @Nullable HostFunction find(String name) {
    Matcher counting = COUNTING.matcher(name);
    if (counting.matches()) {
      String operation = counting.group(1);
      Type type = counting.group(2).isEmpty() ? Type.I32 : Type.I64;
      return call -> count(operation, call.argument(0) & type.mask(), type.width());
    }
    return switch (name) {
      case "__builtin_bswap16" -> call -> Short.reverseBytes((short) call.argument(0));
      case "__builtin_bswap32" -> call -> Integer.reverseBytes(call.intArgument(0));
      case "__builtin_bswap64" -> call -> Long.reverseBytes(call.argument(0));
      case "__builtin_expect" -> call -> call.argument(0);
      case "__builtin_trap" ->
          call -> {
            throw CheckFailedException.abort(call.fault("the program got here").diagnostic());
          };
      case "__builtin_unreachable" ->
          call -> {
            throw call.fault("the program got here");
          };
      default -> null;
    };
  }

  private static int count(String operation, long bits, int width) {
    return switch (operation) {
      case "popcount" -> Long.bitCount(bits);
      case "parity" -> Long.bitCount(bits) & 1;
      case "clz" -> Long.numberOfLeadingZeros(bits) - (Long.SIZE - width);
      case "ctz" -> Math.min(Long.numberOfTrailingZeros(bits), width);
      default -> bits == 0 ? 0 : Long.numberOfTrailingZeros(bits) + 1;
    };
  }
}
