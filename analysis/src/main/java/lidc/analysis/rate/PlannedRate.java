package lidc.analysis.rate;

import java.util.List;
import java.util.Set;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import lidc.ir.marked.MarkedGraph;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * What placement sized a loop's buffers for.
 *
 * @param asked the least interval that it was to consider; above 1 to save slots
 * @param recurrence the nodes of the recurrence that set the interval; none if no recurrence did
 * @param contenders the users of the port or operator that set the interval of a static loop
 */
public record PlannedRate(long asked, long interval, Set<Node> recurrence, List<Node> contenders) {
  /** Whether a loop runs at the longer interval that was asked for. */
  public boolean wasImposed(BigFraction actual) {
    return asked > 1 && actual.equals(new BigFraction(asked));
  }

  /**
   * The slowest cycle of a loop's graph without back-pressure. Buffers are sized for the rate, so
   * other cycles often tie with the planned recurrence, which is then the one that is given.
   */
  public CriticalCycle<Node> cycleBehind(BigFraction actual, MarkedGraph<Node> graph) {
    MarkedGraph<Node> unbounded = graph.keeping(edge -> !edge.backPressure());
    return CriticalCycle.of(
            unbounded.keeping(
                edge -> recurrence.contains(edge.cause()) || onlyPassesOn(edge.cause())))
        .filter(cycle -> cycle.period().equals(actual))
        .or(() -> CriticalCycle.of(unbounded))
        .orElseThrow();
  }

  static boolean onlyPassesOn(Node node) {
    return node.unit() instanceof Unit.Buffer
        || node.unit() instanceof Unit.Line
        || node.unit() instanceof Unit.Fork;
  }
}
