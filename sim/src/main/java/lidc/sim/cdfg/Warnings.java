package lidc.sim.cdfg;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/** Warns of behaviour that C leaves undefined, once for each kind and source line. */
final class Warnings {
  /** What is not repeated. */
  enum Kind {
    DIVISION_BY_ZERO,
    DIVISION_OVERFLOW,
    LONG_SHIFT,
    PAST_OBJECT
  }

  private record Given(Kind kind, String file, int line) {}

  private final Set<Given> given = new HashSet<>();
  private final Diagnostics diagnostics;

  Warnings(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  void warn(Kind kind, Location location, Supplier<String> message) {
    if (given.add(new Given(kind, location.file(), location.line()))) {
      diagnostics.warning(location, message.get());
    }
  }

  /** Checks the operands of a division or a shift. */
  void check(Step step, long a, long b) {
    Type type = step.type;
    if (step.opcode.isShift()) {
      if (b < 0 || b >= type.width()) {
        warn(Kind.LONG_SHIFT, step.location, () -> longShift(step, b));
      }
    } else if (b == 0) {
      warn(
          Kind.DIVISION_BY_ZERO,
          step.location,
          () -> "division by zero; the quotient is all ones, and the remainder is the dividend");
    } else if (b == type.mask()
        && a == 1L << (type.width() - 1)
        && (step.opcode == Opcode.SDIV || step.opcode == Opcode.SREM)) {
      warn(
          Kind.DIVISION_OVERFLOW,
          step.location,
          () -> type.signed(a) + " / -1 overflows; the quotient wraps, and the remainder is 0");
    }
  }

  private static String longShift(Step step, long count) {
    return "shift of a "
        + step.type.width()
        + "-bit value by "
        + step.source.operand(1).type().signed(count)
        + "; it is shifted by "
        + Arithmetic.shiftCount(step.type, count);
  }
}
