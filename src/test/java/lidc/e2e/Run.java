package lidc.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import lidc.cli.Main;

/** One run of the command line, in this JVM. */
record Run(int exitCode, String out, String err) {
  /** The project's folder; Maven runs these tests in {@code src/test}. */
  static final Path ROOT = Path.of("../..").toAbsolutePath().normalize();

  /** The example systems, whose C files are blocks and not programs. */
  static final Path SYSTEMS = ROOT.resolve("examples/systems");

  /** The option that leaves every operator its own hardware and its handshakes. */
  static final String ELASTIC = "--skip-pass drop-handshakes,make-islands,share-operators";

  /** Each argument is a path, or words that are split at spaces. */
  static Run of(Object... arguments) {
    String[] words =
        Arrays.stream(arguments)
            .flatMap(
                argument ->
                    argument instanceof String text
                        ? Arrays.stream(text.split(" ", -1)).filter(word -> !word.isEmpty())
                        : Stream.of(argument.toString()))
            .toArray(String[]::new);
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    int exitCode =
        Main.run(words, new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8));
    return new Run(exitCode, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Runs an outside program in a folder. */
  static Run tool(Path folder, String... command) throws IOException, InterruptedException {
    Path errors = Files.createTempFile(folder, "errors", ".txt");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(errors.toFile())
            .start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out, Files.readString(errors));
  }

  /** Checks that Verilator has nothing to say about {@code out.v} in a folder. */
  static void assertLintClean(Path folder) throws IOException, InterruptedException {
    assertThat(
            tool(folder, "verilator", "--lint-only", "-Wall", "-Wno-DECLFILENAME", "out.v")
                .succeeded()
                .err())
        .isEmpty();
  }

  /** The C files under some folders of the project, by name. */
  static List<Path> programsIn(String... folders) throws IOException {
    var programs = new ArrayList<Path>();
    for (String folder : folders) {
      try (Stream<Path> files = Files.walk(ROOT.resolve(folder))) {
        files
            .filter(file -> file.toString().endsWith(".c") && !file.startsWith(SYSTEMS))
            .sorted()
            .forEach(programs::add);
      }
    }
    assertThat(programs).isNotEmpty();
    return programs;
  }

  static Path example(String name) {
    return ROOT.resolve("examples").resolve(name + ".c");
  }

  Run succeeded() {
    assertThat(exitCode).as(out + err).isZero();
    return this;
  }

  /** Standard output, of a run with {@code --json -}. */
  JsonNode json() throws IOException {
    return new ObjectMapper().readTree(out);
  }
}
