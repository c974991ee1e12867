package lidc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import lidc.cli.check.Check;
import lidc.cli.output.FrontierReport;
import lidc.cli.output.Json;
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

  /** What {@code --json} writes, once the requirements have been added to it. */
  @Nullable Json document;

  /** The command's checks, besides those of its run and its requirements. */
  final List<Check> checks = new ArrayList<>();

  /** Every file that the results depend on. */
  final Set<Path> filesRead = new LinkedHashSet<>();

  /** Each is shown the simulator of a C function before its first cycle. */
  final List<Consumer<ClockedRunner>> spectators = new ArrayList<>();
}
