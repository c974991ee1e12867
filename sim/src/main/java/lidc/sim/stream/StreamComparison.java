package lidc.sim.stream;

import java.util.Optional;
import lidc.ir.netlist.Op;
import lidc.ir.source.Diagnostic;
import lidc.ir.system.Network;
import lidc.ir.system.StreamPort;

/** Checks that two runs are latency equivalent: that they differ only in when their tokens pass. */
public final class StreamComparison {
  private StreamComparison() {}

  /** The first difference in the first {@code count} tokens of an output, if there is one. */
  public static Optional<Diagnostic> of(
      Network.Terminal output, Transfers expected, Transfers got, long count) {
    for (int ordinal = 0; ordinal < Math.min(count, got.count()); ordinal++) {
      if (expected.value(ordinal) != got.value(ordinal)) {
        return Optional.of(
            Diagnostic.error(
                output.location(),
                "mismatch in token "
                    + ordinal
                    + " of '"
                    + output.name()
                    + "': expected "
                    + format(output.port(), expected.value(ordinal))
                    + ", as in cycle "
                    + expected.cycle(ordinal)
                    + " without wire latency; got "
                    + format(output.port(), got.value(ordinal))
                    + " in cycle "
                    + got.cycle(ordinal)));
      }
    }
    return got.count() >= count
        ? Optional.empty()
        : Optional.of(
            Diagnostic.error(
                output.location(),
                "deadlock: '"
                    + output.name()
                    + "' stops after "
                    + got.count()
                    + " of the "
                    + count
                    + " tokens that it gives without wire latency"));
  }

  public static String format(StreamPort port, long bits) {
    return port.signed()
        ? Long.toString(Op.signed(bits, port.width()))
        : Long.toUnsignedString(bits);
  }
}
