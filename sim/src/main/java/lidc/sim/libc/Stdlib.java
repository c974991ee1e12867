package lidc.sim.libc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.cdfg.HostCall;
import lidc.sim.cdfg.HostFunction;
import lidc.sim.cdfg.Interpreter;
import org.jspecify.annotations.Nullable;

/** {@code <stdlib.h>} but for the heap, and the failure of an {@code assert}. */
final class Stdlib implements Header {
  private final Interpreter interpreter;
  private final Errno errno;
  private final Rand rand = new Rand();
  private final Deque<Long> exitHandlers = new ArrayDeque<>();

  Stdlib(Interpreter interpreter, Errno errno) {
    this.interpreter = interpreter;
    this.errno = errno;
  }

  @Override
  public @Nullable HostFunction find(String name) {
    return switch (name) {
      case "rand", "random" -> call -> rand.next();
      case "srand", "srandom" -> Header.procedure(call -> rand.seed(call.intArgument(0)));
      case "abs" -> call -> Math.abs((long) call.intArgument(0));
      case "labs", "llabs", "imaxabs" -> call -> Math.max(call.argument(0), -call.argument(0));
      case "div" -> call -> divide(call, Type.I32);
      case "ldiv", "lldiv", "imaxdiv" -> call -> divide(call, Type.I64);
      case "atoi", "atol", "atoll" -> call -> parseInteger(call, 0, 10, true);
      case "strtol", "strtoll", "strtoimax" ->
          call -> parseInteger(call, call.argument(1), call.intArgument(2), true);
      case "strtoul", "strtoull", "strtoumax" ->
          call -> parseInteger(call, call.argument(1), call.intArgument(2), false);
      case "atof" -> call -> parseFloat(call, 0, Type.F64);
      case "strtod" -> call -> parseFloat(call, call.argument(1), Type.F64);
      case "strtof" -> call -> parseFloat(call, call.argument(1), Type.F32);
      case "qsort" -> Header.procedure(this::sort);
      case "bsearch" -> this::search;
      // The environment is empty, so that a run does not depend on it.
      case "getenv" -> call -> 0;
      case "atexit" -> Header.procedure(call -> exitHandlers.push(call.argument(0)));
      case "exit" -> Stdlib::exit;
      case "_Exit", "_exit" -> this::exitAtOnce;
      case "abort" -> Stdlib::abort;
      case "__assert_fail" -> Stdlib::failAssertion;
      default -> null;
    };
  }

  /** Runs what {@code atexit} was given, last first, and gives the final status. */
  int runExitHandlers(int status, Location at) {
    int last = status;
    while (!exitHandlers.isEmpty()) {
      try {
        interpreter.call(exitHandlers.pop(), at);
      } catch (ProgramExit exit) {
        last = exit.status();
      }
    }
    return last;
  }

  private static long exit(HostCall call) {
    throw new ProgramExit(call.intArgument(0), call.location());
  }

  private long exitAtOnce(HostCall call) {
    exitHandlers.clear();
    return exit(call);
  }

  private static long abort(HostCall call) {
    throw CheckFailedException.abort(Diagnostic.error(call.location(), "the program called abort"));
  }

  private static long failAssertion(HostCall call) {
    String condition = new String(call.stringArgument(0).getBytes(ISO_8859_1), UTF_8);
    throw CheckFailedException.abort(
        Diagnostic.error(call.location(), "assertion failed: " + condition));
  }

  private static long divide(HostCall call, Type type) {
    long result = call.argument(0);
    long a = call.argument(1);
    long b = call.argument(2);
    int size = type.bytes();
    call.store(result, size, Arithmetic.evaluate(Opcode.SDIV, type, type, a, b, 0));
    call.store(result + size, size, Arithmetic.evaluate(Opcode.SREM, type, type, a, b, 0));
    return 0;
  }

  private long parseInteger(HostCall call, long end, int base, boolean signed) {
    if (base < 0 || base == 1 || base > Character.MAX_RADIX) {
      errno.set(Errno.EINVAL);
      return 0;
    }
    var reader = new NumberReader(CharacterSource.ofString(call, call.argument(0)));
    return finish(call, end, reader, reader.integer(base, signed));
  }

  private long parseFloat(HostCall call, long end, Type type) {
    var reader = new NumberReader(CharacterSource.ofString(call, call.argument(0)));
    return finish(call, end, reader, reader.floating(type));
  }

  private long finish(HostCall call, long end, NumberReader reader, long value) {
    if (end != 0) {
      call.store(end, Long.BYTES, call.argument(0) + reader.length());
    }
    if (reader.isOutOfRange()) {
      errno.set(Errno.ERANGE);
    }
    return value;
  }

  private void sort(HostCall call) {
    long base = call.argument(0);
    int size = call.sizeArgument(2);
    byte[] before = call.read(base, call.size(Heap.product(call.argument(1), size)));
    int[] order = IntStream.range(0, size == 0 ? 0 : before.length / size).toArray();
    long compare = call.argument(3);
    mergeSort(
        order,
        0,
        order.length,
        (a, b) ->
            (int)
                interpreter.call(
                    compare, call.location(), base + (long) a * size, base + (long) b * size));
    byte[] after = new byte[before.length];
    for (int i = 0; i < order.length; i++) {
      System.arraycopy(before, order[i] * size, after, i * size, size);
    }
    call.write(base, after);
  }

  // Unlike Java's sorts, this one accepts the inconsistent comparisons that C programs have.
  private static void mergeSort(int[] order, int from, int to, IntBinaryOperator compare) {
    if (to - from < 2) {
      return;
    }
    int middle = (from + to) >>> 1;
    mergeSort(order, from, middle, compare);
    mergeSort(order, middle, to, compare);
    int[] left = Arrays.copyOfRange(order, from, middle);
    int taken = 0;
    int right = middle;
    for (int i = from; taken < left.length; i++) {
      boolean leftFirst = right == to || compare.applyAsInt(left[taken], order[right]) <= 0;
      order[i] = leftFirst ? left[taken++] : order[right++];
    }
  }

  private long search(HostCall call) {
    int low = 0;
    int high = call.sizeArgument(2);
    while (low < high) {
      int middle = (low + high) >>> 1;
      long element = call.argument(1) + middle * call.argument(3);
      int order =
          (int) interpreter.call(call.argument(4), call.location(), call.argument(0), element);
      if (order == 0) {
        return element;
      }
      if (order < 0) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return 0;
  }
}
