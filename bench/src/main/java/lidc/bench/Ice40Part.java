package lidc.bench;
import java.nio.file.Files;
import picocli.CommandLine.Option;
import java.util.Optional;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import java.time.Duration;

/** The options that name an iCE40, and the flow that routes a design for it. */
final class Ice40Part {
  /** The files that a run leaves in its scratch folder. */
  static final String DESIGN = "design.v";

  static final String HARNESS = "harness.v";
  static final String LOG = "nextpnr.log";

  private static final Duration LIMIT = Duration.ofMinutes(20);
  private static final Pattern USAGE = Pattern.compile("(?m)^Info:\\s+(\\w+):\\s+(\\d+)/\\s*(\\d+)");

  @Option(names = "--device", description = "As nextpnr-ice40 names it; default hx8k.")
  String device = "hx8k";

  @Option(names = "--package", description = "As nextpnr-ice40 names it; default ct256.")
  String packageName = "ct256";

  /** Maps the module in {@link #DESIGN}, inside its harness, with the defaults of Yosys. */
  void synthesise(String module, List<Harness.Pin> ports, Scratch scratch)
      throws IOException, InterruptedException {
    Files.writeString(scratch.file(HARNESS), Harness.around(module, ports));
    String script = "synth_ice40 -top " + Harness.TOP + " -json mapped.json";
    Outcome outcome = run(scratch, "yosys", "-q", "-p", script, DESIGN, HARNESS);
    if (!outcome.succeeded()) {
      throw new IOException("yosys: " + problem(outcome));
    }
  }

  /** Places and routes what {@link #synthesise} made; empty if the part is too small for it. */
  Optional<Routing> route(double period, int seed, Scratch scratch)
      throws IOException, InterruptedException {
    Outcome outcome =
        run(
            scratch,
            "nextpnr-ice40",
            "--" + device,
            "--package=" + packageName,
            "--json=mapped.json",
            "--freq=" + 1000 / period,
            "--seed=" + seed,
            "--timing-allow-fail",
            "--report=routed.json",
            "--log=" + LOG);
    if (outcome.succeeded()) {
      return Optional.of(new Routing(Report.read(scratch.file("routed.json"))));
    } else if (isTooLarge(outcome.err())) {
      return Optional.empty();
    }
    throw new IOException("nextpnr-ice40: " + problem(outcome));
  }

  /** A part that is nearly full may have enough cells, and still no legal placement. */
  static boolean isTooLarge(String log) {
    return log.contains("Unable to find legal placement")
        || USAGE
            .matcher(log)
            .results()
            .anyMatch(row -> Long.parseLong(row.group(2)) > Long.parseLong(row.group(3)));
  }

  private static String problem(Outcome outcome) {
    return outcome
        .err()
        .lines()
        .filter(line -> line.contains("ERROR:"))
        .findFirst()
        .orElseGet(outcome::message);
  }

  private static Outcome run(Scratch scratch, String... command)
      throws IOException, InterruptedException {
    return Outcome.of(
        new ProcessBuilder(command).directory(scratch.folder().toFile()), scratch, LIMIT);
  }
}
