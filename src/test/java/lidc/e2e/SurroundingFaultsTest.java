package lidc.e2e;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What goes wrong around lidc gives one line and its exit code, and leaves nothing behind. */
class SurroundingFaultsTest {
  private static final String OLD = "the last good build";

  @TempDir Path folder;

  @BeforeEach
  void prepare() throws IOException {
    Files.createDirectories(folder.resolve("tmp"));
    Files.createDirectories(folder.resolve("bin"));
    Files.createDirectories(folder.resolve("out"));
    Files.writeString(folder.resolve("out/f.v"), OLD);
    Files.writeString(
        folder.resolve("f.c"),
        """
        int printf(const char *, ...);
        int f(int x) { return x * 3; }
        int main(int endless, char **words) {
          do printf("%d\\n", f(2)); while (endless > 1);
        }
        """);
  }

  @AfterEach
  void nothingIsLeft() throws IOException {
    assertThat(folder.resolve("tmp")).isEmptyDirectory();
    try (Stream<Path> outputs = Files.list(folder.resolve("out"))) {
      assertThat(outputs).containsExactly(folder.resolve("out/f.v"));
    }
    assertThat(folder.resolve("out/f.v")).hasContent(OLD);
    if (Files.exists(folder.resolve("child"))) {
      // A child that nobody has waited for yet has no command any more.
      long child = Long.parseLong(Files.readString(folder.resolve("child")).strip());
      assertThat(ProcessHandle.of(child).flatMap(process -> process.info().command())).isEmpty();
    }
  }

  /** Runs a line of the shell, in which LIDC stands for the command. */
  private Run shell(String line, String... javaOptions) throws IOException, InterruptedException {
    String[] options =
        Stream.concat(Stream.of("-Djava.io.tmpdir=tmp"), Stream.of(javaOptions))
            .toArray(String[]::new);
    String lidc =
        Project.lidc(options).stream()
            .map(word -> "'" + word.replace("'", "'\\''") + "'")
            .collect(joining(" "));
    return Run.tool(folder, "bash", "-o", "pipefail", "-c", line.replace("LIDC ", lidc + " "));
  }

  /** A tool that starts a child, says so, and then does {@code last}. */
  private void fakeTool(String name, String last) throws IOException {
    Path tool = folder.resolve("bin").resolve(name);
    Files.writeString(
        tool,
        "#!/bin/sh\nsleep 600 &\necho $! > '" + folder.resolve("child") + "'\n" + last + "\n");
    assertThat(tool.toFile().setExecutable(true)).isTrue();
  }

  private static void assertOneLine(Run run, int exitCode, String part) {
    assertThat(run.err().lines()).singleElement().asString().contains("error: ", part);
    assertThat(run.exitCode()).isEqualTo(exitCode);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "LIDC compile -w f.c -o out/f.v --json - > /dev/full; 1; standard output: No space left",
        "LIDC sim f.c --json out/f.v --vcd /dev/full -- for ever > /dev/null; 1; No space left",
        "ulimit -f 1 && LIDC compile -w f.c -o out/f.v; 1; File too large",
        "LIDC compile -w f.c -o out/f.v --json /proc/f.json; 1; cannot write this file",
        "LIDC sim f.c --json out/f.v -- for ever | true; 1; standard output: Broken pipe",
        "PATH=bin LIDC cosim f.c --json out/f.v; 4; Debian package: iverilog",
        "PATH=bin LIDC equiv f.c --with-a -O0 --json out/f.v; 4; Debian package: yosys"
      })
  void aLostOutputOrAMissingTool(String line, int exitCode, String part) throws Exception {
    assertOneLine(shell(line), exitCode, part);
  }

  @Test
  void aTemporaryFolderThatCannotBeUsed() throws Exception {
    assertOneLine(shell("LIDC cosim f.c --json out/f.v", "-Djava.io.tmpdir=/proc"), 4, "/proc");
  }

  @Test
  void tooLittleHeap() throws Exception {
    Files.writeString(
        folder.resolve("big.c"), "int f(int i) { return i" + " + i".repeat(200_000) + "; }");
    assertOneLine(shell("LIDC compile big.c -o out/f.v", "-Xmx24m"), 70, "out of memory");
  }

  @ParameterizedTest
  @CsvSource({
    "2, wait, was stopped after 2 seconds",
    "600, sleep 2; kill -SEGV $$, died of signal 11"
  })
  void aToolThatHangsOrDies(int limit, String last, String part) throws Exception {
    fakeTool("iverilog", last);
    assertOneLine(
        shell("PATH=bin:$PATH LIDC_TOOL_TIMEOUT=" + limit + " LIDC cosim f.c --json out/f.v"),
        4,
        part);
  }

  @Test
  void controlC() throws Exception {
    fakeTool("iverilog", "kill -INT $PPID; wait");
    Run run =
        shell(
            "PATH=bin:$PATH env --default-signal=INT LIDC cosim f.c --json out/f.v --vcd out/f.vcd");
    assertOneLine(run, 130, "interrupted");
  }
}
