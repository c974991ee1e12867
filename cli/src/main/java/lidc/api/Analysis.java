package lidc.api;

import java.util.List;
import java.util.OptionalDouble;

/** The result of {@link Lidc#analyze}. */
public final class Analysis extends Result {
  Analysis(Call call) {
    super(call);
  }

  /**
   * The iterations in a cycle of the slowest innermost loop, of the system or of the graph. It is
   * infinite if nothing bounds it, and empty if the input was rejected.
   */
  public OptionalDouble throughput() {
    return call.document().rational("throughput");
  }

  /** The loops of a C function. */
  public List<Loop> loops() {
    return call.document().loops();
  }
}
