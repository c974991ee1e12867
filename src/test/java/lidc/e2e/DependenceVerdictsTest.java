package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.depend.AccessOrder;
import lidc.ir.depend.Dependences;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.text.CdfgParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The verdicts of Bhattacharyya, "Optimized Memory Access for Dynamically Scheduled High Level
 * Synthesis": which accesses of a loop need an order, and which need none.
 */
class DependenceVerdictsTest {
  @TempDir Path folder;

  /** Each wait in a loop as "line>line", before any pass takes accesses away. */
  private List<String> waits(String source) throws IOException {
    Path file = Files.writeString(folder.resolve("kernel.c"), source);
    Path text = folder.resolve("kernel.cdfg");
    Run.of("compile", file, "-o", text, "--stop-after shorten-recurrences").succeeded();
    Function function = CdfgParser.parseKernel(Files.readString(text)).body();
    Region body = Regions.of(function);
    var dependences = new Dependences(function, body);
    Map<Memory, List<Instruction>> accesses =
        body.operations()
            .filter(step -> step.opcode() == Opcode.READ || step.opcode() == Opcode.WRITE)
            .collect(
                Collectors.groupingBy(
                    Instruction::memory, LinkedHashMap::new, Collectors.toList()));
    return accesses.values().stream()
        .flatMap(
            own ->
                AccessOrder.of(dependences, body, own, loop -> true).waits().stream()
                    .map(wait -> told(wait.after(), own) + " after " + told(wait.before(), own)))
        .distinct()
        .sorted()
        .toList();
  }

  private static String told(Instruction access, List<Instruction> own) {
    return access.memory().name()
        + "."
        + access.opcode().mnemonic()
        + own.stream().filter(other -> other.opcode() == access.opcode()).toList().indexOf(access);
  }

  @Test
  void histogramOrdersOnlyItsBins() throws IOException {
    assertThat(
            waits(
                "void f(int bin[99], float weight[99], float hist[99]) { for (int i = 0; i < 99; i++) hist[bin[i]] += weight[i]; }"))
        .containsExactly("hist.read0 after hist.write0");
  }

  @Test
  void pivotOrdersOnlyThePivot() throws IOException {
    assertThat(
            waits(
                "void f(int x[512], int a[512], unsigned char k, unsigned char n) { for (int i = k + 1; i <= n; i++) x[k] = x[k] - a[i] * x[i]; }"))
        .containsExactly("x.read0 after x.write0");
  }

  @Test
  void imageFilterOrdersOnlyTheFourNeighboursThatAreRewritten() throws IOException {
    assertThat(
            waits(
                """
        void f(int p[20][20]) {
          for (int y = 1; y < 19; y++)
            for (int x = 1; x < 19; x++)
              p[y][x] = (p[y - 1][x - 1] + p[y - 1][x] + p[y - 1][x + 1] + p[y][x - 1] + p[y][x]
                  + p[y][x + 1] + p[y + 1][x - 1] + p[y + 1][x] + p[y + 1][x + 1]) / 9;
        }
        """))
        .containsExactly(
            "p.read0 after p.write0",
            "p.read1 after p.write0",
            "p.read2 after p.write0",
            "p.read3 after p.write0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a[99 - i] = a[i];", "a[i] = a[i + 1];"})
  void disjointIndicesAndTheFlowOfDataNeedNoOrder(String statement) throws IOException {
    assertThat(waits("void f(int a[100]) { for (int i = 0; i < 50; i++) " + statement + " }"))
        .isEmpty();
  }

  @Test
  void sumAtTheStartOfTheNextRowIsOrdered() throws IOException {
    assertThat(
            waits(
                """
        void f(int a[11][10]) {
          for (int i = 0; i < 10; i++) {
            int sum = 0;
            for (int j = 0; j < 10; j++) sum += a[i][j];
            a[i + 1][0] = sum;
          }
        }
        """))
        .containsExactly("a.read0 after a.write0");
  }

  @Test
  void wordThatReachesAMergeOnOneArmOrdersNothing() throws IOException {
    assertThat(
            waits(
                """
        void f(float a[100], int c[100]) {
          for (int i = 0; i < 99; i++) {
            float next = a[i + 1];
            a[i] = c[i] ? next / 3 : 7;
          }
        }
        """))
        .containsExactly("a.write0 after a.read0");
  }

  @Test
  void wordThatReachesAWriteThroughEachArmOrdersIt() throws IOException {
    assertThat(
            waits(
                """
        void f(float a[100], int c[100]) {
          for (int i = 0; i < 99; i++) {
            float next = a[i + 1];
            float one = 1, other = 2;
            if (c[i]) one = next / 3; else other = next / 5;
            a[i] = one + other;
          }
        }
        """))
        .isEmpty();
  }
}
