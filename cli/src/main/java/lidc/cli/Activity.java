package lidc.cli;

import java.util.Locale;
import java.util.function.Supplier;
import lidc.cli.pipeline.PassRunner;
import lidc.sim.port.ClockedRunner;
import org.jspecify.annotations.Nullable;

/** What a run is doing. Another thread asks, so that the run itself pays nothing. */
final class Activity implements Supplier<String> {
  private final PassRunner passes;
  private volatile @Nullable ClockedRunner simulator;
  private long edgesBefore;

  private Activity(PassRunner passes) {
    this.passes = passes;
  }

  static Activity of(Invocation invocation) {
    var activity = new Activity(invocation.passes());
    invocation.results().spectators.add(simulator -> activity.simulator = simulator);
    return activity;
  }

  @Override
  public String get() {
    String pass = passes.running();
    if (pass != null) {
      return "pass " + pass;
    }
    ClockedRunner running = simulator;
    long edges = running == null ? 0 : running.edges();
    boolean hasMoved = edges > edgesBefore;
    edgesBefore = edges;
    return hasMoved ? String.format(Locale.ROOT, "simulating cycle %,d", edges) : "running";
  }
}
