package lidc.bench;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Compares the shells and wires of systems under both kinds of control, by Yosys. */
@Command(
    name = "control",
    description = "Compare the area of systems under elastic and static control.")
final class ControlCommand implements Callable<Integer> {
  private record Build(String throughput, long cells) {}

  private static final Duration LIMIT = Duration.ofMinutes(10);
  private static final String ROW = "%-16s %10s %8s %8s %7s%n";
  private static final Pattern THROUGHPUT = Pattern.compile("\"throughput\": \"([^\"]+)\"");
  private static final Pattern MODULE = Pattern.compile("(?ms)^module (\\w+).*?^endmodule");
  private static final Pattern CORE = Pattern.compile("(?m)^  (\\w+__\\w+) (?:\\w+_)?core \\(");

  @Parameters(arity = "1..*", paramLabel = "FILE.lid", description = "The systems.")
  List<Path> systems = new ArrayList<>();

  @Option(names = "--no-srl", description = "Keep Yosys from packing rows of flip-flops into LUTs.")
  boolean keepsFlipFlops;

  @Option(names = "--target", paramLabel = "PERCENT", description = "The least saving; default 40.")
  int target = 40;

  private final Lidc lidc;
  private final PrintStream out;

  ControlCommand(Lidc lidc, PrintStream out) {
    this.lidc = lidc;
    this.out = out;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    out.printf(Locale.ROOT, ROW, "system", "throughput", "elastic", "static", "saving");
    int measured = 0;
    int met = 0;
    for (Path system : systems) {
      try (Scratch scratch = Scratch.create()) {
        Outcome compiled = compile(system, "static", scratch);
        if (compiled.exitCode() == Outcome.REFUSED) {
          out.println(system.getFileName() + " is refused: " + compiled.message());
          continue;
        }
        Build scheduled = measure(compiled, scratch);
        Build elastic = measure(compile(system, "elastic", scratch), scratch);
        boolean isAsFast = scheduled.throughput().equals(elastic.throughput());
        long saving =
            Math.floorDiv(
                100 * (elastic.cells() - scheduled.cells()), Math.max(1, elastic.cells()));
        out.printf(
            Locale.ROOT,
            ROW,
            system.getFileName(),
            isAsFast ? elastic.throughput() : "differs",
            elastic.cells(),
            scheduled.cells(),
            saving + "%");
        measured++;
        met += isAsFast && saving >= target ? 1 : 0;
      }
    }
    out.println(met + " of " + measured + " systems meet the target");
    return measured > 0 && met == measured ? 0 : Outcome.CHECK_FAILED;
  }

  private Outcome compile(Path system, String control, Scratch scratch)
      throws InterruptedException {
    return Outcome.of(
        lidc,
        List.of(
            "compile",
            "--control",
            control,
            "--json",
            "-",
            "-o",
            scratch.file("system.v").toString(),
            system.toString()),
        LIMIT);
  }

  private Build measure(Outcome compiled, Scratch scratch)
      throws IOException, InterruptedException {
    Matcher throughput = THROUGHPUT.matcher(compiled.out());
    if (!compiled.succeeded() || !throughput.find()) {
      throw new IOException(compiled.message());
    }
    String verilog = Files.readString(scratch.file("system.v"));
    Synthesis cells =
        Synthesis.of(
            "read_verilog system.v; "
                + cores(verilog).map(core -> "blackbox " + core + "; ").collect(joining()),
            (keepsFlipFlops ? "-nosrl " : "")
                + "-top "
                + MODULE.matcher(verilog).results().findFirst().orElseThrow().group(1),
            scratch,
            LIMIT);
    return new Build(throughput.group(1), cells.luts() + cells.flipFlops());
  }

  /** The modules of the blocks: those that are instantiated as a core, and wrap no other. */
  static Stream<String> cores(String verilog) {
    Set<String> wrappers =
        MODULE
            .matcher(verilog)
            .results()
            .filter(module -> CORE.matcher(module.group()).find())
            .map(module -> module.group(1))
            .collect(Collectors.toSet());
    return CORE.matcher(verilog)
        .results()
        .map(core -> core.group(1))
        .distinct()
        .filter(core -> !wrappers.contains(core));
  }
}
