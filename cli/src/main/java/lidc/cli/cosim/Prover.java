package lidc.cli.cosim;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.cli.aiger.Aiger;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;

/**
 * Asks whether the one output of a module can ever be high, if all its registers start at zero. The
 * ABC that comes with Yosys decides.
 */
public final class Prover {
  /** ABC keeps to its own time limit only roughly. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  private static final Pattern STATUS = Pattern.compile("Status = (-?\\d+)\\s+Frames = (-?\\d+)");

  /** What was found. */
  public sealed interface Answer {}

  /** The output is never high; or, if a number of cycles was asked for, not in those. */
  public record Holds() implements Answer {}

  /** With these values on the inputs, cycle by cycle, the output is high in the last. */
  public record Refuted(List<Map<String, Long>> cycles) implements Answer {}

  /** Time ran out, when it was known only that the output is low in the first so many cycles. */
  public record Open(int cycles) implements Answer {}

  /** Commands for ABC; {@code cycles} is 0 if they claim to cover all. */
  private record Engine(String commands, int cycles, boolean isUnrolled) {}

  private final Instant deadline;

  public Prover(Instant deadline) {
    this.deadline = deadline;
  }

  /**
   * In any cycle: property-directed reachability, beside a search of ever more cycles. ABC counts
   * processor time, so the search stops early enough to report its depth on a busy machine.
   */
  public Answer always(NetModule problem) {
    return ask(
        problem,
        0,
        new Engine("scorr; dc2; pdr -T SECONDS", 0, false),
        new Engine("bmc3 -T THIRD", Integer.MAX_VALUE, false));
  }

  /** In the first so many cycles, one at a time. */
  public Answer upTo(NetModule problem, int cycles) {
    return ask(problem, cycles, stepwise(cycles));
  }

  /**
   * The same, and if that is not easy, beside one combinational check of all. That suits control
   * which data do not steer.
   */
  public Answer unrolled(NetModule problem, int cycles) {
    Answer quick = ask(problem, cycles, new Engine("bmc3 -T 1 -C 500 -F " + cycles, cycles, false));
    String commands =
        "frames -i -F " + cycles + "; orpos; strash; &get; &fraig -x -C 200; &put; iprove";
    return !(quick instanceof Open)
        ? quick
        : ask(problem, cycles, stepwise(cycles), new Engine(commands, cycles, true));
  }

  private static Engine stepwise(int cycles) {
    return new Engine("bmc3 -T SECONDS -F " + cycles, cycles, false);
  }

  private Answer ask(NetModule problem, int cycles, Engine... engines) {
    Tool abc =
        Tool.find("yosys-abc", "yosys")
            .or(() -> Tool.find("berkeley-abc", "berkeley-abc"))
            .orElseGet(() -> Tool.require("yosys-abc", "yosys"));
    try (var workspace = new Workspace()) {
      var graph = new Aiger(FlatNetlist.of(problem));
      Files.write(workspace.file("problem.aig"), graph.bytes());
      return race(workspace, abc, graph, cycles, List.of(engines));
    } catch (IOException e) {
      throw new ToolFailedException("the files of yosys (Debian package: yosys) cannot be used", e);
    }
  }

  private Answer race(Workspace workspace, Tool abc, Aiger graph, int cycles, List<Engine> engines)
      throws IOException {
    var jobs = new ArrayList<Workspace.Job>();
    for (Engine engine : engines) {
      long seconds = Math.max(1, Duration.between(Instant.now(), deadline).toSeconds());
      String commands =
          "read problem.aig; strash; %s; print_status; write_cex -a cex%d"
              .formatted(
                  engine
                      .commands()
                      .replace("SECONDS", "" + seconds)
                      .replace("THIRD", "" + (seconds + 2) / 3),
                  jobs.size());
      jobs.add(workspace.start(abc, List.of("-s", "-c", commands)));
    }
    var running = new ArrayList<>(jobs);
    int safe = 0;
    while (!running.isEmpty() && awaitAny(running)) {
      Workspace.Job job =
          running.stream()
              .min(Comparator.comparing(each -> each.process().isAlive()))
              .orElseThrow();
      running.remove(job);
      String said = job.await(GRACE);
      Matcher status = STATUS.matcher(Files.readString(job.log(), ISO_8859_1));
      if (!status.find()) {
        throw abc.failure("gave no verdict", said);
      }
      Engine engine = engines.get(jobs.indexOf(job));
      int verdict = Integer.parseInt(status.group(1));
      if (verdict == 0 && !engine.isUnrolled()) {
        return new Refuted(counterexample(workspace.file("cex" + jobs.indexOf(job)), graph));
      } else if (verdict < 0 && engine.cycles() > 0 && !engine.isUnrolled()) {
        safe = Math.max(safe, Integer.parseInt(status.group(2)) + 1);
      }
      if (verdict > 0 || (cycles > 0 && safe >= cycles)) {
        return new Holds();
      }
    }
    return new Open(safe);
  }

  /** Says whether one of the jobs has ended in time. */
  private boolean awaitAny(List<Workspace.Job> jobs) {
    long left = Duration.between(Instant.now(), deadline.plus(GRACE)).toMillis();
    CompletableFuture.anyOf(
            jobs.stream().map(job -> job.process().onExit()).toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(null, Math.max(left, 0), TimeUnit.MILLISECONDS)
        .join();
    return jobs.stream().anyMatch(job -> !job.process().isAlive());
  }

  /** The file has a line for the registers, and then a digit for each input in each cycle. */
  private static List<Map<String, Long>> counterexample(Path file, Aiger graph) throws IOException {
    List<Map<String, Long>> cycles =
        Files.readAllLines(file, ISO_8859_1).stream().skip(1).map(graph::inputsOf).toList();
    if (cycles.isEmpty()) {
      throw new IOException("the counterexample is empty");
    }
    return cycles;
  }
}
