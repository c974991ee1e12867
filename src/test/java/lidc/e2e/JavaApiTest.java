package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lidc.api.Analysis;
import lidc.api.Compilation;
import lidc.api.Lidc;
import lidc.api.Loop;
import lidc.api.Message;
import lidc.api.Message.Severity;
import lidc.api.Result;
import lidc.api.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Execution(ExecutionMode.CONCURRENT)
class JavaApiTest {
  private static final String PRODUCT =
      """
      int product(const int a[100]) {
        int p = 1;
        for (int i = 0; i < 100; i++) p = p * a[i] + 1;
        return p;
      }
      """;

  @TempDir Path folder;

  @Test
  void compileGivesTheCommandsVerilogAndItsLoops() throws IOException {
    List<Path> sources = source(PRODUCT);
    Compilation result = Lidc.compile(sources, "--latency", "mul=5");
    Run command = Run.of("compile -o - --latency mul=5", sources.get(0)).succeeded();

    assertThat(result.succeeded()).isTrue();
    assertThat(result.verilog()).contains("module product").isEqualTo(command.out());
    assertThat(result.log()).isEqualTo(command.err());
    assertThat(result.loops())
        .containsExactly(new Loop(sources.get(0).toString(), 3, 5, "exact", "recurrence"));
    assertThat(result.messages())
        .extracting(Message::severity, Message::line, Message::column)
        .containsExactly(tuple(Severity.REMARK, 3, 3));
    assertThat(result.messages().get(0).notes().get(0).text()).contains("each 'p' needs");
    assertThat(result.json().orElseThrow()).contains("\"critical_path_ns\"");
  }

  @Test
  void anOutputFileTakesTheVerilog() throws IOException {
    Path file = folder.resolve("out.v");
    assertThat(Lidc.compile(source(PRODUCT), "-o", file.toString()).verilog()).isEmpty();
    assertThat(file).content().contains("module product");
  }

  @Test
  void aRejectedSourceGivesItsErrorAndNothingElse() throws IOException {
    List<Path> sources = source("int f(void) {\n  return missing;\n}\n");
    Compilation result = Lidc.compile(sources);
    Message error = onlyError(result, 1);
    assertThat(List.of(error.file(), error.line(), error.column()))
        .isEqualTo(List.of(sources.get(0).toString(), 2, 10));
    assertThat(result.verilog()).isEmpty();
    assertThat(result.loops()).isEmpty();
    assertThat(result.json()).isEmpty();
    assertThat(Lidc.simulate(sources).cycles()).isEmpty();
    assertThat(Lidc.analyze(sources).throughput()).isEmpty();
  }

  @Test
  void wrongUsageIsAResult() throws IOException {
    assertThat(onlyError(Lidc.compile(source(PRODUCT), "--fastest"), 2).text())
        .contains("--fastest");
    assertThat(onlyError(Lidc.analyze(List.of()), 2).text()).contains("FILE");
    assertThat(onlyError(Lidc.compile(source(PRODUCT), "@none"), 2).text()).isNotEmpty();
    assertThatIllegalArgumentException().isThrownBy(() -> Lidc.compile(List.of(), "--json", "-"));
  }

  @Test
  void aSourceIsNeverAnOption() {
    assertThat(onlyError(Lidc.compile(List.of(Path.of("--help"))), 1).file()).endsWith("--help");
  }

  @Test
  void simulateGivesOutputAndCyclesAndOutlivesExit() throws IOException {
    List<Path> sources =
        source(
            """
            #include <stdio.h>
            #include <stdlib.h>
            int twice(int x) { return 2 * x; }
            int main(int argc, char **argv) {
              printf("%d %d\\n", twice(atoi(argv[1])), getchar());
              fputs("other.c:1:1: error: only the program's text\\n", stderr);
              exit(argc - 2);
            }
            """);
    Simulation passed = Lidc.simulate(sources, "--", "21");
    assertThat(passed.succeeded()).isTrue();
    assertThat(passed.output()).isEqualTo("42 -1\n");
    assertThat(passed.messages()).isEmpty();
    assertThat(passed.log())
        .contains("the program's text", " in " + passed.cycles().orElseThrow() + " cycle");

    Simulation failed = Lidc.simulate(sources, "--", "21", "--json");
    assertThat(onlyError(failed, 3).line()).isPositive();
    assertThat(failed.cycles()).isEqualTo(passed.cycles());
  }

  @Test
  void aMissedRequirementIsAnErrorAtItsLoop() throws IOException {
    assertThat(onlyError(Lidc.compile(source(PRODUCT), "--require-ii", "1"), 3).line())
        .isEqualTo(3);
  }

  @Test
  void analyzeTakesCAndGraphs() throws IOException {
    Analysis loops = Lidc.analyze(source(PRODUCT), "--latency", "mul=5");
    assertThat(loops.throughput()).hasValue(0.2);
    assertThat(loops.loops()).extracting(Loop::interval).containsExactly(5.0);
    assertThat(Lidc.analyze(List.of(Run.ROOT.resolve("examples/decimator.xml"))).throughput())
        .hasValue(0.125);
  }

  @Test
  void everyCallTakesASystem() throws IOException {
    List<Path> system = List.of(Run.SYSTEMS.resolve("feedback.lid"));
    assertThat(Lidc.compile(system).verilog()).contains("module ");
    assertThat(Lidc.simulate(system).cycles())
        .hasValue(Run.of("sim --json -", system.get(0)).json().get("cycles").asLong());
    assertThat(Lidc.analyze(system).throughput().orElseThrow()).isStrictlyBetween(0.0, 1.0);
  }

  private static Message onlyError(Result result, int exitCode) {
    assertThat(result.succeeded()).isFalse();
    assertThat(result.exitCode()).as(result.log()).isEqualTo(exitCode);
    List<Message> errors =
        result.messages().stream().filter(one -> one.severity() == Severity.ERROR).toList();
    assertThat(errors).hasSize(1);
    return errors.get(0);
  }

  private List<Path> source(String text) throws IOException {
    return List.of(Files.writeString(folder.resolve("a: 1.c"), text));
  }
}
