package lidc.sim.libc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.function.LongConsumer;
import lidc.sim.cdfg.AddressSpace;
import lidc.sim.cdfg.HostCall;
import lidc.sim.cdfg.HostFunction;
import org.jspecify.annotations.Nullable;

/** {@code <string.h>} and {@code <strings.h>}. */
final class Strings implements Header {
  private static final long NO_LIMIT = -1;

  private final Heap heap;
  private long nextToken;

  Strings(Heap heap) {
    this.heap = heap;
  }

  @Override
  public @Nullable HostFunction find(String name) {
    return switch (name) {
      case "memcpy", "memmove" ->
          call -> put(call, call.read(call.argument(1), call.sizeArgument(2)));
      case "memset" -> Strings::fill;
      case "bzero" -> call -> put(call, new byte[call.sizeArgument(1)]);
      case "memcmp", "bcmp" -> Strings::compareBytes;
      case "memchr" -> Strings::findByte;
      case "strlen" -> call -> call.stringArgument(0).length();
      case "strnlen" -> call -> call.string(call.argument(0), call.argument(1)).length();
      case "strcpy" -> call -> copy(call, 0, NO_LIMIT);
      case "stpcpy" -> call -> copy(call, 0, NO_LIMIT) + call.stringArgument(0).length();
      case "strxfrm" -> Strings::transform;
      case "strncpy" -> Strings::copyPadded;
      case "strcat" -> call -> copy(call, call.stringArgument(0).length(), NO_LIMIT);
      case "strncat" -> call -> copy(call, call.stringArgument(0).length(), call.argument(2));
      case "strcmp", "strcoll" -> call -> compare(call, NO_LIMIT, c -> c);
      case "strncmp" -> call -> compare(call, call.argument(2), c -> c);
      case "strcasecmp" -> call -> compare(call, NO_LIMIT, Ctype::toLower);
      case "strncasecmp" -> call -> compare(call, call.argument(2), Ctype::toLower);
      case "strchr", "index" -> Strings::findCharacter;
      case "strrchr", "rindex" -> Strings::findLastCharacter;
      case "strstr" -> Strings::findString;
      case "strspn" -> call -> span(call, call.argument(0), true);
      case "strcspn" -> call -> span(call, call.argument(0), false);
      case "strpbrk" -> Strings::findAny;
      case "strtok" -> this::token;
      case "strtok_r" -> Strings::tokenWithState;
      case "strdup" -> call -> duplicate(call, call.stringArgument(0));
      case "strndup" -> call -> duplicate(call, call.string(call.argument(0), call.argument(1)));
      case "strerror" -> call -> duplicate(call, Errno.describe(call.intArgument(0)));
      default -> null;
    };
  }

  private static long put(HostCall call, byte[] bytes) {
    call.write(call.argument(0), bytes);
    return call.argument(0);
  }

  private static long fill(HostCall call) {
    byte[] bytes = new byte[call.sizeArgument(2)];
    Arrays.fill(bytes, (byte) call.argument(1));
    return put(call, bytes);
  }

  private static long compareBytes(HostCall call) {
    byte[] a = call.read(call.argument(0), call.sizeArgument(2));
    byte[] b = call.read(call.argument(1), a.length);
    int at = Arrays.mismatch(a, b);
    return at < 0 ? 0 : Byte.toUnsignedLong(a[at]) - Byte.toUnsignedLong(b[at]);
  }

  private static long findByte(HostCall call) {
    long count = call.argument(2);
    for (long i = 0; i != count && i < AddressSpace.CAPACITY; i++) {
      if ((byte) call.load(call.argument(0) + i, 1) == (byte) call.argument(1)) {
        return call.argument(0) + i;
      }
    }
    return 0;
  }

  private static long copy(HostCall call, int offset, long limit) {
    call.writeString(call.argument(0) + offset, call.string(call.argument(1), limit));
    return call.argument(0);
  }

  /** The "C" locale sorts by bytes, so a string stands for itself. */
  private static long transform(HostCall call) {
    String text = call.stringArgument(1);
    if (Long.compareUnsigned(text.length(), call.argument(2)) < 0) {
      call.writeString(call.argument(0), text);
    }
    return text.length();
  }

  private static long copyPadded(HostCall call) {
    int size = call.sizeArgument(2);
    return put(call, Arrays.copyOf(call.string(call.argument(1), size).getBytes(ISO_8859_1), size));
  }

  private static long compare(HostCall call, long limit, IntUnaryOperator fold) {
    for (long i = 0; i != limit; i++) {
      long a = fold.applyAsInt(call.character(call.argument(0) + i));
      long b = fold.applyAsInt(call.character(call.argument(1) + i));
      if (a != b || a == 0) {
        return a - b;
      }
    }
    return 0;
  }

  private static long findCharacter(HostCall call) {
    int wanted = call.intArgument(1) & 0xff;
    for (long at = call.argument(0); ; at++) {
      int character = call.character(at);
      if (character == wanted || character == 0) {
        return character == wanted ? at : 0;
      }
    }
  }

  private static long findLastCharacter(HostCall call) {
    int index = (call.stringArgument(0) + '\0').lastIndexOf(call.intArgument(1) & 0xff);
    return index < 0 ? 0 : call.argument(0) + index;
  }

  private static long findString(HostCall call) {
    int index = call.stringArgument(0).indexOf(call.stringArgument(1));
    return index < 0 ? 0 : call.argument(0) + index;
  }

  /** How many characters from {@code start} are, or are not, in the second argument. */
  private static long span(HostCall call, long start, boolean members) {
    String set = call.stringArgument(1);
    for (long length = 0; ; length++) {
      int character = call.character(start + length);
      if (character == 0 || (set.indexOf(character) >= 0) != members) {
        return length;
      }
    }
  }

  private static long findAny(HostCall call) {
    long at = call.argument(0) + span(call, call.argument(0), false);
    return call.character(at) == 0 ? 0 : at;
  }

  private long token(HostCall call) {
    long from = call.argument(0) != 0 ? call.argument(0) : nextToken;
    return split(call, from, rest -> nextToken = rest);
  }

  private static long tokenWithState(HostCall call) {
    long state = call.argument(2);
    long from = call.argument(0) != 0 ? call.argument(0) : call.load(state, Long.BYTES);
    return split(call, from, rest -> call.store(state, Long.BYTES, rest));
  }

  private static long split(HostCall call, long from, LongConsumer keepRest) {
    long start = from + span(call, from, true);
    long end = start + span(call, start, false);
    boolean more = call.character(end) != 0;
    if (more) {
      call.store(end, 1, 0);
    }
    keepRest.accept(more ? end + 1 : end);
    return start == end ? 0 : start;
  }

  private long duplicate(HostCall call, String text) {
    long pointer = heap.allocate(text.length() + 1L);
    if (pointer != 0) {
      call.writeString(pointer, text);
    }
    return pointer;
  }
}
