package lidc.sim.libc;

import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Type;
import lidc.sim.cdfg.HostCall;
import lidc.sim.cdfg.HostFunction;
import org.jspecify.annotations.Nullable;

/** {@code <time.h>} and {@code <sys/time.h>}. Time stands still at 0, so that runs repeat. */
final class Time implements Header {
  private static final int TWO_LONGS = 2 * Long.BYTES;

  @Override
  public @Nullable HostFunction find(String name) {
    return switch (name) {
      case "clock", "sleep", "usleep" -> call -> 0;
      case "time" -> call -> clear(call, 0, Long.BYTES);
      case "gettimeofday" -> call -> clear(call, 0, TWO_LONGS);
      case "clock_gettime" -> call -> clear(call, 1, TWO_LONGS);
      case "difftime" ->
          call -> Arithmetic.fromDouble(Type.F64, (double) (call.argument(0) - call.argument(1)));
      default -> null;
    };
  }

  private static long clear(HostCall call, int argument, int size) {
    if (call.argument(argument) != 0) {
      call.write(call.argument(argument), new byte[size]);
    }
    return 0;
  }
}
