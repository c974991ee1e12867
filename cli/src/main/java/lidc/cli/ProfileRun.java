package lidc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import lidc.cli.output.RunReport;
import lidc.cli.pipeline.Optimised;
import lidc.cli.pipeline.ProfileSource;
import lidc.cli.profile.ProfileFile;
import lidc.ir.profile.KernelSites;
import lidc.ir.profile.Profile;
import lidc.ir.source.Diagnostic;
import lidc.sim.bench.NamedRunner;
import lidc.sim.call.CheckFailedException;
import lidc.sim.cdfg.KernelInterpreter;
import lidc.sim.profile.Profiler;
import org.jspecify.annotations.Nullable;

/** Gets a kernel's counts by running its test bench. */
final class ProfileRun implements ProfileSource {
  private final BenchOptions bench;
  private final Invocation invocation;
  private final boolean runsAgain;
  private final @Nullable String file;
  private final List<Profile> counted = new ArrayList<>();

  /**
   * Saves the counts in {@code file}, if there is one.
   *
   * @param runsAgain whether the command then runs the test bench itself, and reports its faults
   */
  ProfileRun(BenchOptions bench, Invocation invocation, boolean runsAgain, @Nullable String file) {
    this.bench = bench;
    this.invocation = invocation;
    this.runsAgain = runsAgain;
    this.file = file;
  }

  @Override
  public Profile of(Optimised kernel, KernelSites sites) {
    // Runs of main share standard input and the user's files, so they take turns.
    synchronized (invocation.input()) {
      return count(kernel, sites);
    }
  }

  private Profile count(Optimised kernel, KernelSites sites) {
    var profiler = new Profiler(sites);
    var interpreter = new KernelInterpreter(kernel.kernel(), bench.maxCycles);
    interpreter.observe(profiler);
    invocation.input().keep();
    RunReport report =
        new CheckedRun(
                kernel, invocation, new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
            .with(
                List.of(new NamedRunner("the optimised CDFG", interpreter)),
                bench.arguments,
                bench.maxCycles);
    Diagnostic failure = report.failure();
    if (failure != null && !runsAgain) {
      throw new CheckFailedException(
          failure.withNote(kernel.top().location(), "in the run for the profile"));
    }
    counted.add(failure == null ? profiler.profile(report.cycles().size()) : Profile.NONE);
    return counted.get(counted.size() - 1);
  }

  @Override
  public void finish(Optimised kernel) {
    if (file != null && !counted.contains(Profile.NONE)) {
      invocation.files().write(file, ProfileFile.print(kernel.top().name(), counted));
    }
  }
}
