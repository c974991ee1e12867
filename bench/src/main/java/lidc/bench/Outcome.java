package lidc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;

/** How one run of lidc or of an outside program ended. A run that hangs or crashes has one too. */
record Outcome(int exitCode, String out, String err) {
  static final int REFUSED = 1;
  static final int CHECK_FAILED = 3;
  static final int TOOL_FAILED = 4;
  private static final int FAULT = 70;
  private static final int LATE = 124;
  private static final long POLL_MILLIS = 1000;

  /** Runs lidc in this process. A run that is out of time is left behind on a daemon thread. */
  static Outcome of(Lidc lidc, List<String> arguments, Duration limit) throws InterruptedException {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    var outStream = new PrintStream(out, true, UTF_8);
    var errStream = new PrintStream(err, true, UTF_8);
    var task =
        new FutureTask<>(() -> lidc.run(arguments.toArray(String[]::new), outStream, errStream));
    var thread = new Thread(task, "lidc");
    thread.setDaemon(true);
    thread.start();
    try {
      int exitCode = task.get(limit.toMillis(), TimeUnit.MILLISECONDS);
      return new Outcome(exitCode, out.toString(UTF_8), err.toString(UTF_8));
    } catch (ExecutionException e) {
      return new Outcome(FAULT, out.toString(UTF_8), "error: " + e.getCause());
    } catch (TimeoutException e) {
      thread.interrupt();
      return late(limit);
    }
  }

  /** Runs an outside program, with {@code scratch} for the files that catch its output. */
  static Outcome of(List<String> command, Scratch scratch, Duration limit)
      throws IOException, InterruptedException {
    return of(new ProcessBuilder(command), scratch, limit);
  }

  static Outcome of(ProcessBuilder program, Scratch scratch, Duration limit)
      throws IOException, InterruptedException {
    return of(program, scratch, limit, err -> false);
  }

  /** Also ends a program early once what it has written to standard error shows it to be stuck. */
  static Outcome of(
      ProcessBuilder program, Scratch scratch, Duration limit, Predicate<String> isStuck)
      throws IOException, InterruptedException {
    Path out = scratch.file("stdout");
    Path err = scratch.file("stderr");
    Process process;
    try {
      process = program.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    } catch (IOException e) {
      return new Outcome(
          TOOL_FAILED, "", "error: cannot start " + program.command().get(0) + "; install it");
    }
    try {
      long left = limit.toMillis();
      while (!process.waitFor(Math.min(left, POLL_MILLIS), TimeUnit.MILLISECONDS)) {
        left -= POLL_MILLIS;
        String said = read(err);
        if (isStuck.test(said)) {
          return new Outcome(LATE, "", said);
        } else if (left <= 0) {
          return late(limit);
        }
      }
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
    return new Outcome(process.exitValue(), read(out), read(err));
  }

  boolean succeeded() {
    return exitCode == 0;
  }

  /** The first error, or else the last thing said. */
  String message() {
    return err.lines()
        .filter(line -> line.contains("error:"))
        .findFirst()
        .or(() -> err.strip().lines().reduce((first, second) -> second))
        .orElse("no message");
  }

  private static Outcome late(Duration limit) {
    return new Outcome(LATE, "", "error: no result within " + limit.toSeconds() + " s");
  }

  private static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }
}
