package lidc.api;

import java.util.List;

/** The result of {@link Lidc#compile}. */
public final class Compilation extends Result {
  Compilation(Call call) {
    super(call);
  }

  /** One self-contained Verilog file; empty if the command failed, or {@code -o} took it. */
  public String verilog() {
    return call.output();
  }

  /** The loops of the circuit. */
  public List<Loop> loops() {
    return call.document().loops();
  }
}
