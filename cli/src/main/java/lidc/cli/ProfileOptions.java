package lidc.cli;

import java.nio.file.Path;
import java.util.List;
import lidc.cli.pipeline.ProfileSource;
import lidc.cli.profile.ProfileFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that make, save and reuse a profile. */
final class ProfileOptions {
  @Option(
      names = "--profile",
      description = "Run main first, and use its branch, trip and collision counts.")
  boolean run;

  @Option(
      names = "--profile-save",
      paramLabel = "FILE",
      description = "The same, and write the counts to FILE.")
  @Nullable String save;

  @Option(
      names = "--profile-use",
      paramLabel = "FILE",
      description = "Use saved counts, and run nothing.")
  @Nullable Path use;

  boolean runsMain() {
    return run || save != null;
  }

  /** The options that give the same counts again, each after a space. */
  String spelling() {
    return use != null
        ? " --profile-use " + Variant.quote(use.toString())
        : runsMain() ? " --profile" : "";
  }

  /**
   * Where the counts come from.
   *
   * @param runsAgain whether the command then runs the test bench itself, and reports its faults
   */
  ProfileSource source(BenchOptions bench, Invocation invocation, boolean runsAgain) {
    UsageException.require(
        use == null || !runsMain(), "give --profile-use, or make a new profile; not both");
    if (use != null) {
      invocation.files().protect(List.of(use));
      return ProfileFile.source(use, invocation.diagnostics());
    }
    return runsMain() ? new ProfileRun(bench, invocation, runsAgain, save) : ProfileSource.NONE;
  }
}
