package lidc.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One random program with its random options, both decided by the seed alone. */
public record FuzzCase(long seed, String program, List<String> options) {
  private static final Duration LIMIT = Duration.ofMinutes(5);
  private static final String MAX_CYCLES = "20000000";

  /**
   * A run that did not print what gcc's program prints.
   *
   * @param command the command line that shows it, with the program in {@link #fileName}
   */
  public record Failure(FuzzCase fuzzCase, String command, String reason, String details) {
    boolean isRefusal() {
      return reason.startsWith("exit code " + Outcome.REFUSED + ":");
    }

    /** The reason without its place, names and numbers. */
    String kind() {
      return reason
          .replaceAll("\\S*: error: ", "")
          .replaceAll("'[^']*'", "'…'")
          .replaceAll("(?<!exit code )\\b\\d+", "N")
          .replaceAll(", at .*", "");
    }

    @Override
    public String toString() {
      return command + "\n" + reason + "\n" + details + "\n" + fuzzCase.program();
    }
  }

  public static FuzzCase of(long seed) {
    return new FuzzCase(seed, ProgramGenerator.generate(seed), drawOptions(new Dice(~seed)));
  }

  /** A program that also has pointers, aggregates, floats, calls and jumps. */
  public static FuzzCase ofWholeLanguage(long seed) {
    return new FuzzCase(seed, LanguageGenerator.generate(seed), drawOptions(new Dice(~seed)));
  }

  /** A small program whose loops invite the rewrites that save cycles; these need {@code -O2}. */
  public static FuzzCase ofLoops(long seed) {
    var dice = new Dice(~seed);
    var options = new ArrayList<>(drawOptions(dice));
    options.replaceAll(option -> option.equals("-O0") ? "-O2" : option);
    if (dice.percent(50)) {
      options.add("--profile");
    }
    return new FuzzCase(seed, LoopGenerator.generate(seed), List.copyOf(options));
  }

  /** One nest of loops with calls, which is quick to check; so are its options. */
  public static FuzzCase ofOneNest(long seed) {
    var dice = new Dice(~seed);
    var options = new ArrayList<>(drawOptions(dice));
    if (dice.percent(10)) {
      options.add("--profile");
    }
    if (dice.percent(15)) {
      options.addAll(List.of("--latency", dice.word("fadd=1,fmul=1 fadd=9,fmul=2 fadd=3,fcmp=2")));
    }
    if (dice.percent(10)) {
      options.addAll(List.of("--target", "ice40"));
    }
    if (dice.percent(10)) {
      options.add("--monitors");
    }
    if (dice.percent(10)) {
      options.addAll(
          List.of("--reset-at", Integer.toString(dice.between(1, dice.percent(50) ? 20 : 150))));
    }
    return new FuzzCase(seed, LoopGenerator.generateSmall(seed), List.copyOf(options));
  }

  /** A program whose {@code main} becomes hardware. */
  static FuzzCase ofMain(long seed, String program, Path headers) {
    var options = new ArrayList<>(drawOptions(new Dice(~seed)));
    options.addAll(List.of("--top", "main", "-I" + headers));
    return new FuzzCase(seed, program, List.copyOf(options));
  }

  FuzzCase with(String otherProgram) {
    return new FuzzCase(seed, otherProgram, options);
  }

  public String fileName() {
    return "seed" + seed + ".c";
  }

  /**
   * Compares gcc with {@code sim}, which also runs every interpreter, and then with {@code cosim}
   * on each of {@code simulators}. Returns the first disagreement.
   */
  public Optional<Failure> check(Lidc lidc, List<String> simulators)
      throws IOException, InterruptedException {
    Optional<String> expected = Oracle.output(this);
    return check(
        lidc,
        simulators,
        expected.orElseThrow(() -> new IOException("gcc gives no output for seed " + seed)));
  }

  Optional<Failure> check(Lidc lidc, List<String> simulators, String expected)
      throws IOException, InterruptedException {
    try (Scratch scratch = Scratch.create()) {
      Path source = Files.writeString(scratch.file(fileName()), program);
      var commands = new ArrayList<List<String>>();
      commands.add(List.of("sim", "--check-chain"));
      simulators.forEach(simulator -> commands.add(List.of("cosim", "--simulator", simulator)));
      for (List<String> command : commands) {
        Outcome outcome = Outcome.of(lidc, arguments(command, source.toString()), LIMIT);
        if (!outcome.succeeded() || !outcome.out().equals(expected)) {
          return Optional.of(failure(command, outcome, expected));
        }
      }
      return Optional.empty();
    }
  }

  private List<String> arguments(List<String> command, String file) {
    var arguments = new ArrayList<>(command);
    arguments.addAll(List.of(file, "--top", "kernel", "--max-cycles", MAX_CYCLES, "-w"));
    arguments.addAll(options);
    return arguments;
  }

  private Failure failure(List<String> command, Outcome outcome, String expected) {
    return new Failure(
        this,
        "lidc " + String.join(" ", arguments(command, fileName())),
        outcome.succeeded()
            ? "the output differs from gcc's"
            : "exit code " + outcome.exitCode() + ": " + outcome.message(),
        "gcc:\n" + expected + "lidc:\n" + outcome.out() + "standard error:\n" + outcome.err());
  }

  private static List<String> drawOptions(Dice dice) {
    var options = new ArrayList<>(List.of(dice.word("-O0 -O2 -O2 -Os")));
    if (dice.percent(40)) {
      options.addAll(List.of("--period", dice.word("3 4 7.5 10 40")));
    }
    if (dice.percent(35)) {
      String latencies = "mul=" + dice.below(6) + ",div=" + dice.word("0 1 2 5 12 35");
      options.addAll(List.of("--latency", latencies));
    }
    if (dice.percent(25)) {
      options.addAll(List.of("--memory-latency", dice.word("2 3 5")));
    }
    if (dice.percent(20)) {
      options.addAll(List.of("--reset", "async-low"));
    }
    if (dice.percent(40)) {
      String seed = Integer.toString(dice.below(1000));
      options.addAll(List.of("--stall", dice.word("0.1 0.4 0.8"), "--seed", seed));
    }
    if (dice.percent(40)) {
      options.addAll(List.of("--jitter", Integer.toString(dice.between(1, 1000))));
    }
    if (dice.percent(10)) {
      options.add("--overlap-calls");
    } else if (dice.percent(10)) {
      options.addAll(
          List.of(
              "--interface",
              "axi",
              "--bus-width",
              dice.word("32 64"),
              "--local-memory",
              dice.word("8 16 1024")));
    }
    if (dice.percent(10)) {
      options.add("--reset-memories");
    }
    return List.copyOf(options);
  }
}
