package lidc.e2e;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** A user's folder, in which make starts lidc as a process of its own. */
record Project(Path folder) {
  /** Starts lidc from the classes that the tests run on. */
  static List<String> lidc(String... javaOptions) {
    String classes =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(joining(File.pathSeparator));
    return Stream.of(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()),
            List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", classes),
            List.of(javaOptions),
            List.of("lidc.cli.Main"))
        .flatMap(List::stream)
        .toList();
  }

  Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  Run run(String... command) throws IOException, InterruptedException {
    return Run.tool(folder, command);
  }

  /** Runs make, with {@code $(LIDC)} defined, and without the flags of a make around the tests. */
  Run make(String... arguments) throws IOException, InterruptedException {
    String lidc =
        lidc().stream()
            .map(word -> "'" + word.replace("'", "'\\''").replace("$", "$$") + "'")
            .collect(joining(" "));
    return run(
        Stream.concat(
                Stream.of("env", "-u", "MAKEFLAGS", "-u", "MAKELEVEL", "make", "LIDC=" + lidc),
                Stream.of(arguments))
            .toArray(String[]::new));
  }

  /** Makes all files equally old, so that whatever is written next is newer. */
  void age() throws IOException {
    FileTime past = FileTime.from(Instant.now().minus(Duration.ofHours(1)));
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, past);
      }
    }
  }

  void touch(Path file) throws IOException {
    age();
    Files.setLastModifiedTime(folder.resolve(file), FileTime.from(Instant.now().minusSeconds(9)));
  }
}
