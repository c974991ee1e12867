package lidc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MainTest {
  @TempDir Path folder;
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

  @Test
  void suiteReportsEachVerdictAndTheMeanOfThoseThatPass() throws IOException {
    int code = suite("a.c,a,200\nb.c,b,800\nrefused.c,refused,5\nwrong.c,wrong,5\n");

    assertThat(code).isEqualTo(3);
    assertThat(printed.toString(UTF_8).replaceAll(" +", " "))
        .contains("a.c pass 100 200 0.500", "b.c pass 100 800 0.125")
        .contains("refused.c refused - 5 - k.c:1:1: error: no floats")
        .contains("wrong.c wrong - 5 - exit code 3")
        .contains("2 passed, 1 refused, 1 wrong, 0 faulted", "geometric mean of the ratios: 0.250");
  }

  @Test
  void suiteRunsOnlyTheChosenRows() throws IOException {
    assertThat(suite("a.c,a,200\nwrong.c,wrong,5\n", "--only", "^a", "--", "-O0")).isZero();
    assertThat(printed.toString(UTF_8)).contains("1 passed, 0 refused, 0 wrong");
  }

  @Test
  void suiteNamesTheLineOfABadRow() throws IOException {
    assertThat(suite("a.c,a,many\n")).isEqualTo(1);
    assertThat(printed.toString(UTF_8)).contains("peer.csv:2: 'many' is not a number of cycles");
  }

  @Test
  void suiteWithoutATableComparesExpectedOutputs() throws IOException {
    for (String name : List.of("quiet", "loud")) {
      Files.createFile(folder.resolve(name + ".c"));
      Files.writeString(folder.resolve(name + ".c.expected"), name.equals("loud") ? "text" : "");
    }

    int code =
        run(
            (words, out, err) -> simulate(List.of(words), err),
            List.of("suite", folder.toString()));

    assertThat(code).isEqualTo(3);
    assertThat(printed.toString(UTF_8).replaceAll(" +", " "))
        .contains("quiet.c pass", "loud.c wrong - - - the output differs from loud.c.expected");
  }

  @Test
  void casesRunAtBothLevelsInEverySimulator() throws IOException {
    Files.createFile(folder.resolve("a.c"));
    Files.createFile(folder.resolve("a.out"));
    Lidc noisyVerilator =
        (words, out, err) -> {
          out.print(List.of(words).containsAll(List.of("verilator", "-O2", "--jitter")) ? "?" : "");
          return simulate(List.of(words), err);
        };

    assertThat(run(noisyVerilator, List.of("cases", folder.toString(), "--seeds", "1")))
        .isEqualTo(3);
    assertThat(printed.toString(UTF_8))
        .contains("differs between sim and verilator", "3 passed, 0 refused, 1 wrong");
  }

  @Test
  void fuzzSavesAProgramWhoseOutputDiffers() {
    Lidc silent = (arguments, out, err) -> 0;

    int code =
        run(silent, List.of("fuzz", "--from", "5", "--count", "1", "--save", folder.toString()));

    assertThat(code).isEqualTo(3);
    assertThat(folder.resolve("seed5.c"))
        .content()
        .startsWith(ProgramGenerator.generate(5))
        .contains("// lidc sim --check-chain seed5.c --top kernel");
  }

  @Test
  void aCaseThatAgreesWithGccIsRunOnEverySimulator() throws Exception {
    var commands = new ArrayList<String>();
    Lidc right =
        (arguments, out, err) -> {
          commands.add(arguments[0]);
          out.print("42\n");
          return 0;
        };
    var fuzzCase = new FuzzCase(0, "#include <stdio.h>\nint main() { puts(\"42\"); }", List.of());

    assertThat(fuzzCase.check(right, List.of("icarus"))).isEmpty();
    assertThat(commands).containsExactly("sim", "cosim");
  }

  private int suite(String rows, String... more) throws IOException {
    for (String name : List.of("a.c", "b.c", "refused.c", "wrong.c")) {
      Files.createFile(folder.resolve(name));
    }
    Path csv = Files.writeString(folder.resolve("peer.csv"), "file,top,cycles\n" + rows);
    var arguments = new ArrayList<>(List.of("suite", folder.toString(), csv.toString()));
    arguments.addAll(List.of(more));
    return run((words, out, err) -> simulate(List.of(words), err), arguments);
  }

  private static int simulate(List<String> words, PrintStream err) {
    if (words.contains("refused")) {
      err.println("k.c:1:1: error: no floats");
      return 1;
    }
    try {
      Path json = Path.of(words.get(words.indexOf("--json") + 1));
      Files.writeString(json, "{\"calls\": [{\"cycles\": 1}], \"cycles\": 100}");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return words.contains("wrong") ? 3 : 0;
  }

  private int run(Lidc lidc, List<String> arguments) {
    var stream = new PrintStream(printed, true, UTF_8);
    return Main.run(lidc, arguments.toArray(String[]::new), stream, stream);
  }
}
