package lidc.sim.libc;

import java.util.Arrays;
import java.util.stream.IntStream;
import lidc.sim.cdfg.HostCall;
import lidc.sim.cdfg.HostFunction;
import org.jspecify.annotations.Nullable;

/** The string functions of {@code <wchar.h>}. A {@code wchar_t} is an {@code int}. */
final class WideStrings implements Header {
  @Override
  public @Nullable HostFunction find(String name) {
    return switch (name) {
      case "wcslen" -> call -> characters(call, 0).length - 1;
      case "wcscmp" -> call -> Arrays.compare(characters(call, 0), characters(call, 1));
      case "wcscpy" -> WideStrings::copy;
      default -> null;
    };
  }

  private static long copy(HostCall call) {
    int size = characters(call, 1).length * Integer.BYTES;
    call.write(call.argument(0), call.read(call.argument(1), size));
    return call.argument(0);
  }

  /** The characters of an argument, with its terminator. */
  private static int[] characters(HostCall call, int index) {
    IntStream.Builder characters = IntStream.builder();
    for (long at = call.argument(index); ; at += Integer.BYTES) {
      int character = call.wideCharacter(at);
      characters.add(character);
      if (character == 0) {
        return characters.build().toArray();
      }
    }
  }
}
