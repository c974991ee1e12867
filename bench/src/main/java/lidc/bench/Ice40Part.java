package lidc.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** The options that name an iCE40, and the flow that routes a design for it. */
final class Ice40Part {
  /** The files that a run leaves in its scratch folder. */
  static final String DESIGN = "design.v";

  static final String HARNESS = "harness.v";
  static final String LOG = "nextpnr.log";

  private static final Duration LIMIT = Duration.ofMinutes(20);
  private static final Pattern USAGE =
      Pattern.compile("(?m)^Info:\\s+(\\w+):\\s+(\\d+)/\\s*(\\d+)");

  /** A row of the router's table, which ends in the arcs that are left and two times. */
  private static final Pattern PROGRESS =
      Pattern.compile("(?m)^Info: +\\d+ \\|[ \\d]+\\|[ \\d]+\\| +(\\d+)\\|");

  private static final int STUCK_ROWS = 20;
  private static final int ATTEMPTS = 3;
  private static final int SEED_STEP = 1000;

  /** No placement could be routed. */
  static final class StuckException extends IOException {
    private static final long serialVersionUID = 1;

    StuckException() {
      super("nextpnr-ice40: the router does not finish with any of " + ATTEMPTS + " seeds");
    }
  }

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
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Outcome outcome =
          run(
              scratch,
              "nextpnr-ice40",
              "--" + device,
              "--package=" + packageName,
              "--json=mapped.json",
              "--freq=" + 1000 / period,
              "--seed=" + (seed + attempt * SEED_STEP),
              "--timing-allow-fail",
              "--report=routed.json",
              "--log=" + LOG);
      if (outcome.succeeded()) {
        return Optional.of(new Routing(Report.read(scratch.file("routed.json"))));
      } else if (isTooLarge(outcome.err())) {
        return Optional.empty();
      } else if (!isStuck(outcome.err())) {
        throw new IOException("nextpnr-ice40: " + problem(outcome));
      }
    }
    throw new StuckException();
  }

  /** With some placements, the router rips up the same few wires for ever. */
  static boolean isStuck(String log) {
    List<String> left = PROGRESS.matcher(log).results().map(row -> row.group(1)).toList();
    return left.size() >= STUCK_ROWS
        && Set.copyOf(left.subList(left.size() - STUCK_ROWS, left.size())).size() == 1;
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
        new ProcessBuilder(command).directory(scratch.folder().toFile()),
        scratch,
        LIMIT,
        Ice40Part::isStuck);
  }
}
