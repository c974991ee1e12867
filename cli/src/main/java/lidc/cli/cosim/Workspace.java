package lidc.cli.cosim;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/**
 * A temporary folder and the processes that run in it. Both end when it is closed, or when the JVM
 * ends, as on Ctrl-C. Tools get relative file names, so the folder's own path may hold anything.
 */
final class Workspace implements AutoCloseable {
  private static final int SHOWN_BYTES = 2000;
  private static final int POLL_MILLIS = 250;
  private static final int SIGNALS = 128;
  private static final int INTERRUPTED = SIGNALS + 2;
  private static final int REMOVAL_ATTEMPTS = 5;

  private final Thread onShutdown = new Thread(this::dispose);
  private final List<Job> jobs = new ArrayList<>();
  private final Path folder;
  private boolean disposed;

  Workspace() throws IOException {
    this(Path.of(System.getProperty("java.io.tmpdir")));
  }

  Workspace(Path parent) throws IOException {
    folder = Files.createTempDirectory(parent, "lidc-").toAbsolutePath();
    try {
      Runtime.getRuntime().addShutdownHook(onShutdown);
    } catch (IllegalStateException shuttingDown) {
      dispose();
    }
  }

  /**
   * A process that has been started.
   *
   * @param offspring those that it was seen to start, which would outlive it if it died
   */
  record Job(Tool tool, Process process, Path log, Set<ProcessHandle> offspring) {
    /** Waits for success, and gives the beginning of what the tool printed. */
    String await(Duration usual) throws IOException {
      Duration limit = limitFromUser().orElse(usual);
      long end = System.nanoTime() + limit.toNanos();
      try {
        while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
          process.descendants().forEach(offspring::add);
          if (System.nanoTime() - end > 0) {
            kill();
            throw tool.failure("was stopped after " + limit.toSeconds() + " seconds", output());
          }
        }
        if (process.exitValue() == INTERRUPTED) {
          // Ctrl-C reaches the tool and lidc alike, and lidc may be a moment later.
          Thread.sleep(POLL_MILLIS);
        }
      } catch (InterruptedException e) {
        kill();
        Thread.currentThread().interrupt();
        throw tool.failure("was interrupted", "");
      }
      if (process.exitValue() != 0) {
        int code = process.exitValue();
        throw tool.failure(
            code > SIGNALS && code < SIGNALS + Long.SIZE
                ? "died of signal " + (code - SIGNALS)
                : "failed with exit code " + code,
            output());
      }
      return output();
    }

    private void kill() {
      if (process.isAlive()) {
        process.descendants().forEach(offspring::add);
      }
      process.destroyForcibly();
      offspring.forEach(ProcessHandle::destroyForcibly);
      process.onExit().join();
    }

    private String output() throws IOException {
      try (InputStream in = Files.newInputStream(log)) {
        return new String(in.readNBytes(SHOWN_BYTES), UTF_8).strip();
      }
    }
  }

  Path file(String name) {
    return folder.resolve(name);
  }

  synchronized Job start(Tool tool, List<String> arguments) throws IOException {
    if (disposed) {
      throw tool.failure("was interrupted", "");
    }
    List<String> command = new ArrayList<>(List.of(tool.executable()));
    command.addAll(arguments);
    Path log = file("job" + jobs.size() + ".log");
    var builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.redirectErrorStream(true).redirectOutput(log.toFile());
    // The tools' own temporary files then vanish with the folder.
    List.of("TMPDIR", "TMP", "TEMP").forEach(name -> builder.environment().put(name, "."));
    Process process;
    try {
      process = builder.start();
    } catch (IOException e) {
      throw tool.failure("cannot be started", String.valueOf(e.getMessage()));
    }
    var job = new Job(tool, process, log, ConcurrentHashMap.newKeySet());
    jobs.add(job);
    process.getOutputStream().close();
    return job;
  }

  @Override
  public void close() {
    dispose();
    try {
      Runtime.getRuntime().removeShutdownHook(onShutdown);
    } catch (IllegalStateException shuttingDown) {
      // The hook finds nothing left to do.
    }
  }

  private synchronized void dispose() {
    disposed = true;
    jobs.forEach(Job::kill);
    // A process that is dying may still add a file.
    for (int i = 0; i < REMOVAL_ATTEMPTS && Files.exists(folder); i++) {
      remove(folder.toFile());
    }
  }

  private static void remove(File file) {
    File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
    if (children != null) {
      Arrays.stream(children).forEach(Workspace::remove);
    }
    file.delete();
  }

  private static Optional<Duration> limitFromUser() {
    return Optional.ofNullable(System.getenv("LIDC_TOOL_TIMEOUT"))
        .filter(seconds -> seconds.matches("\\d{1,9}"))
        .map(seconds -> Duration.ofSeconds(Long.parseLong(seconds)));
  }
}
