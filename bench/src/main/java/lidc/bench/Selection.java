package lidc.bench;

import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** The options that say which programs of a suite run, how many at a time, and for how long. */
final class Selection {
  @Option(names = "--only", paramLabel = "REGEX", description = "Only lines with a match.")
  Pattern only = Pattern.compile("");

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "Programs at a time (default: one for each core).")
  int jobs = Runtime.getRuntime().availableProcessors();

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "For each run (default 600).")
  int timeout = 600;

  boolean includes(String name) {
    return only.matcher(name).find();
  }
}
