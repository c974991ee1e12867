package lidc.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import lidc.cli.output.FrontierReport;
import lidc.cli.output.RunReport;
import lidc.cli.pipeline.Design;
import lidc.cli.system.SystemDesign;
import lidc.sim.port.ClockedRunner;
import org.jspecify.annotations.Nullable;

/** What a command has built and found, for the reports and checks that every command takes. */
final class Results {
  @Nullable Design design;
  @Nullable SystemDesign system;
  @Nullable RunReport run;
  @Nullable FrontierReport frontier;

  /** Each is shown the simulator of a C function before its first cycle. */
  final List<Consumer<ClockedRunner>> spectators = new ArrayList<>();
}
