package lidc.sim.bench;

import java.util.function.LongSupplier;
import lidc.ir.cdfg.Stop;
import lidc.sim.call.CheckFailedException;
import lidc.sim.libc.ProgramExit;
import org.jspecify.annotations.Nullable;

/**
 * How the C source ended a call.
 *
 * @param status what the port of that name must say
 * @param unwinding what ends the program, if the call did not return
 */
record Ending(long status, long result, @Nullable RuntimeException unwinding) {
  /** Runs the source. A fault that the circuit has no status for is thrown on. */
  static Ending of(LongSupplier source) {
    try {
      return new Ending(Stop.RETURNED.code(), source.getAsLong(), null);
    } catch (ProgramExit exit) {
      return new Ending(Stop.exitedWith(exit.status()), 0, exit);
    } catch (CheckFailedException failure) {
      if (!failure.isAbort()) {
        throw failure;
      }
      return new Ending(Stop.ABORTED.code(), 0, failure);
    }
  }

  boolean returned() {
    return unwinding == null;
  }

  /** Ends the program as the source did, unless that returned. */
  void resume() {
    if (unwinding != null) {
      throw unwinding;
    }
  }

  /** A value of {@code status}, for a message. */
  static String describe(long status) {
    if (status == Stop.RETURNED.code()) {
      return "a return";
    }
    if (status == Stop.ABORTED.code()) {
      return "an abort";
    }
    int code = (int) (status >>> Byte.SIZE);
    return status == Stop.exitedWith(code) ? "exit(" + code + ")" : Long.toString(status);
  }
}
