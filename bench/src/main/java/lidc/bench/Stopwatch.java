package lidc.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs processes in a folder, one at a time, and measures their time and peak memory. */
record Stopwatch(Scratch scratch, int runs) {
  private static final long POLL_MILLIS = 20;
  private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");

  /** The memory is 0 where there is no {@code /proc}. */
  record Run(double seconds, double megabytes, Path output) {}

  record Runs(Sample seconds, Sample megabytes) {}

  Runs repeat(List<String> command) throws IOException, InterruptedException {
    var all = new ArrayList<Run>();
    while (all.size() < runs) {
      all.add(once(command));
    }
    return new Runs(
        new Sample(all.stream().map(Run::seconds).toList()),
        new Sample(all.stream().map(Run::megabytes).toList()));
  }

  /** Fails unless the process succeeds. The next run replaces its output. */
  Run once(List<String> command) throws IOException, InterruptedException {
    Path out = scratch.file("stdout");
    Path err = scratch.file("stderr");
    long begin = System.nanoTime();
    Process process =
        new ProcessBuilder(command)
            .directory(scratch.folder().toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    long kilobytes = 0;
    try {
      while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        kilobytes = Math.max(kilobytes, peakKilobytes(process));
      }
    } finally {
      process.destroyForcibly();
    }
    double seconds = (System.nanoTime() - begin) / 1e9;
    if (process.exitValue() != 0) {
      throw new IOException(
          String.join(" ", command)
              + " failed: "
              + new Outcome(process.exitValue(), "", Files.readString(err)).message());
    }
    return new Run(seconds, kilobytes / 1024.0, out);
  }

  private static long peakKilobytes(Process process) {
    try {
      Matcher peak = PEAK.matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
      return peak.find() ? Long.parseLong(peak.group(1)) : 0;
    } catch (IOException ended) {
      return 0;
    }
  }
}
