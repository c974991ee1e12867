package lidc.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lidc.bench.TrialResult.Verdict;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs programs whose output is known, under settings that must not change it. All must pass. */
@Command(name = "cases", description = "Run each NAME.c against NAME.out, in every simulator.")
final class CasesCommand implements Callable<Integer> {
  private static final Pattern KERNEL = Pattern.compile("\\bkernel\\s*\\(");

  @Parameters(index = "0", paramLabel = "FOLDER", description = "The cases, at any depth.")
  Path folder = Path.of("");

  @Parameters(index = "1..*", paramLabel = "OPTION", description = "After --: options for lidc.")
  List<String> options = new ArrayList<>();

  @Option(
      names = "--cosim",
      paramLabel = "icarus|verilator",
      split = ",",
      description = "The outside simulators (default both).")
  List<String> simulators = new ArrayList<>(List.of("icarus", "verilator"));

  @Option(names = "--seeds", paramLabel = "N", description = "Seeds of --jitter (default 3).")
  int seeds = 3;

  @Mixin Campaign campaign;

  CasesCommand(Lidc lidc, PrintStream out) {
    campaign = new Campaign(lidc, out);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    var cases = new SuiteFolder(folder);
    var trials = new ArrayList<Trial>();
    for (Path source : cases.filesEndingIn(".c")) {
      Path expected = Path.of(source.toString().replaceFirst("\\.c$", ".out"));
      if (Files.exists(expected)) {
        var program = new ArrayList<>(List.of(source.toString()));
        if (KERNEL.matcher(Files.readString(source, ISO_8859_1)).find()) {
          program.addAll(List.of("--top", "kernel"));
        }
        for (List<String> setting : settings()) {
          String name = cases.nameOf(source) + " " + String.join(" ", setting);
          trials.add(
              new Trial(
                  name, Stream.concat(program.stream(), setting.stream()).toList(), expected, 0));
        }
      }
    }
    return campaign.run(trials, simulators, options).equals(Set.of(Verdict.PASS))
        ? 0
        : Outcome.CHECK_FAILED;
  }

  private List<List<String>> settings() {
    var settings = new ArrayList<List<String>>();
    for (String level : List.of("-O0", "-O2")) {
      settings.add(List.of(level));
      for (int seed = 1; seed <= seeds; seed++) {
        settings.add(List.of(level, "--stall", "0.4", "--jitter", Integer.toString(seed)));
      }
    }
    return settings;
  }
}
