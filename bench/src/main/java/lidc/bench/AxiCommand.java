package lidc.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * Runs kernels against an AXI slave that is not lidc's. {@code sim} checks each call against C and
 * traces it; Icarus then makes the same calls, and must end with the same registers and memory.
 */
@Command(name = "axi", description = "Run kernels against the axi_ram of verilog-axi, in Icarus.")
final class AxiCommand implements Callable<Integer> {
  private static final List<Integer> WIDTHS = List.of(32, 64);
  private static final String PASS = "pass: ";
  private static final String NO_MASTER = "skipped: it has no arrays";

  /** How much longer than on lidc's own model a run may take. */
  private static final int SLOWDOWN = 10;

  @Parameters(
      index = "0",
      paramLabel = "FOLDER",
      description = "A copy of alexforencich/verilog-axi.")
  Path folder = Path.of("");

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "FILE",
      description = "C programs, each with a main.")
  List<Path> programs = new ArrayList<>();

  @Option(names = "--local-memory", paramLabel = "N", description = "As for lidc; default 64.")
  int chunk = 64;

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "For each step; default 600.")
  int timeout = 600;

  private final Lidc lidc;
  private final PrintStream out;

  AxiCommand(Lidc lidc, PrintStream out) {
    this.lidc = lidc;
    this.out = out;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path ram = folder.resolve("rtl/axi_ram.v").toRealPath();
    int passed = 0;
    int made = 0;
    for (Path program : programs) {
      for (int width : WIDTHS) {
        String verdict = run(program, width, ram);
        out.printf(Locale.ROOT, "%-22s %d bits  %s%n", program.getFileName(), width, verdict);
        passed += verdict.startsWith(PASS) ? 1 : 0;
        made += verdict.equals(NO_MASTER) ? 0 : 1;
      }
    }
    out.println(passed + " of " + made + " runs pass");
    return passed == made && made > 0 ? 0 : Outcome.CHECK_FAILED;
  }

  private String run(Path program, int width, Path ram) throws IOException, InterruptedException {
    try (var scratch = Scratch.create()) {
      Path design = scratch.file("design.v");
      Path trace = scratch.file("trace.txt");
      Outcome built = lidc("compile", program, width, "-o", design);
      if (!built.succeeded()) {
        return built.message();
      }
      if (!Files.readString(design).contains("m_axi_gmem_")) {
        return NO_MASTER;
      }
      Outcome checked = lidc("sim", program, width, "--bus-trace", trace);
      return checked.succeeded()
          ? replay(new BusScript(trace), width, ram, scratch)
          : checked.message();
    }
  }

  private Outcome lidc(String command, Path program, int width, String option, Path file)
      throws InterruptedException {
    var arguments = new ArrayList<>(List.of(command, program.toString(), option, file.toString()));
    arguments.addAll(
        List.of(
            "--interface=axi",
            "--module-name=design_under_test",
            "--bus-width=" + width,
            "--local-memory=" + chunk));
    return Outcome.of(lidc, arguments, Duration.ofSeconds(timeout));
  }

  private String replay(BusScript script, int width, Path ram, Scratch scratch)
      throws IOException, InterruptedException {
    script.writeTo(scratch);
    try (InputStream bench = requireNonNull(AxiCommand.class.getResourceAsStream("axi_bench.v"))) {
      Files.copy(bench, scratch.file("bench.v"));
    }
    Outcome outcome =
        tool(
            scratch,
            "iverilog",
            "-g2012",
            "-o",
            "bench",
            "-DWIDTH=" + width,
            "-DADDRESS_WIDTH=" + script.addressWidth(),
            "-DMOST_EDGES=" + SLOWDOWN * script.cycles(),
            "bench.v",
            "design.v",
            ram.toString());
    if (outcome.succeeded()) {
      outcome = tool(scratch, "vvp", "-n", "bench");
    }
    String sought = outcome.succeeded() ? PASS : "error: ";
    return outcome
        .out()
        .lines()
        .filter(line -> line.contains(sought))
        .map(line -> line.substring(line.indexOf(sought)))
        .reduce((first, last) -> last)
        .orElse(outcome.message());
  }

  private Outcome tool(Scratch scratch, String... command)
      throws IOException, InterruptedException {
    return Outcome.of(
        new ProcessBuilder(command).directory(scratch.folder().toFile()),
        scratch,
        Duration.ofSeconds(timeout));
  }
}
