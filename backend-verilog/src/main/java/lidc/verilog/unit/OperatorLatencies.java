package lidc.verilog.unit;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import lidc.ir.cdfg.Computation;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.target.Latencies;
import lidc.verilog.arithmetic.Datapaths;

/**
 * Decides each operator's register stages: the user's number, or the fewest that meet the period.
 */
public final class OperatorLatencies {
  private static final String TOO_SHORT = " is too short for the period; this operation needs ";

  private final Datapaths datapaths;
  private final Latencies fixed;
  private final Map<Computation, Integer> least = new HashMap<>();

  public OperatorLatencies(Datapaths datapaths, Latencies fixed) {
    this.datapaths = datapaths;
    this.fixed = fixed;
  }

  public int stages(Computation computation) {
    return fixed.of(computation.opcode(), computation.from()).orElseGet(() -> least(computation));
  }

  /** Warns once for each latency that is too short for the period. */
  public void warnOfShortOnes(Circuit circuit, Diagnostics diagnostics) {
    var warned = EnumSet.noneOf(Latencies.Operator.class);
    for (Node node : circuit.nodes()) {
      if (node.unit() instanceof Unit.Operator operator
          && operator.stages() < least(operator.computation())) {
        Computation computation = operator.computation();
        Latencies.Operator family =
            Latencies.Operator.of(computation.opcode(), computation.from()).orElseThrow();
        if (warned.add(family)) {
          diagnostics.warning(
              node.location(),
              "--latency "
                  + family.keyword()
                  + "="
                  + operator.stages()
                  + TOO_SHORT
                  + least(computation));
        }
      }
    }
  }

  /** Whether {@link #warnOfShortOnes} gave this message. */
  public static boolean warnsOfShortOne(Diagnostic diagnostic) {
    return diagnostic.message().contains(TOO_SHORT);
  }

  private int least(Computation computation) {
    return least.computeIfAbsent(computation, datapaths::leastLatency);
  }
}
