package lidc.sim.port;

import java.util.function.ToLongFunction;
import lidc.ir.source.Diagnostic;

/** Explains a circuit that has stopped in the middle of a call. */
@FunctionalInterface
public interface DeadlockReport {
  /**
   * Says who waits for whom.
   *
   * @param peek gives the value of a port or named wire, by its hierarchical name
   */
  Diagnostic explain(ToLongFunction<String> peek);
}
