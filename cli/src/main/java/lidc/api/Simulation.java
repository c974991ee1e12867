package lidc.api;

import java.util.OptionalLong;

/** The result of {@link Lidc#simulate}. */
public final class Simulation extends Result {
  Simulation(Call call) {
    super(call);
  }

  /** The program's standard output, read as UTF-8. */
  public String output() {
    return call.output();
  }

  /** The cycles of all calls that ended, or of a system's run; empty if nothing ran. */
  public OptionalLong cycles() {
    return call.document().count("cycles");
  }
}
