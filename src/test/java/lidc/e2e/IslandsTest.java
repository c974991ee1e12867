package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lidc.cli.pipeline.WireProbe;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.CircuitVerifier;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.ports.PortMap;
import lidc.ir.source.Diagnostics;
import lidc.ir.target.Target;
import lidc.ir.text.CircuitParser;
import lidc.ir.text.CircuitPrinter;
import lidc.sim.port.CircuitRunner;
import lidc.sim.port.RunSettings;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.top.TopModule;
import lidc.verilog.unit.UnitLibrary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Static islands inside elastic loops, on the worked examples of Cheng and others. */
class IslandsTest {
  private static final String LATENCIES = "--period 10 --latency fadd=4,fmul=5,dadd=5,dmul=6 ";

  /** Their filterSum: a polynomial of the sixth degree, for the items that pass a test. */
  private static final String FILTER_SUM =
      """
      double k(double a[4000], double b[4000]) {
        double s = 0;
        for (int i = 0; i < 4000; i++) {
          PRAGMA
          double d = a[i] + b[i];
          if (d >= 0)
            s += (((((d + 0.64) * d + 0.7) * d + 0.21) * d + 0.33) * d + 0.25) * d + 0.125;
        }
        return s;
      }
      int main(void) {
        double a[4000], b[4000];
        for (int i = 0; i < 4000; i++)
          a[i] = i * 0.001, b[i] = i % EVERY == 0 ? 0.5 : -9;
        k(a, b);
      }
      """;

  private static final String LATE_FACTOR =
      """
      float k(float a[64]) {
        float b = 1;
        for (int i = 0; i < 64; i++) {
          #pragma lidc island ii=INTERVAL
          b = ((a[i] + 0.9f) * 0.7f + 0.3f) * b;
        }
        return b;
      }
      int main(void) {
        float a[64];
        for (int i = 0; i < 64; i++)
          a[i] = i * 0.01f;
        k(a);
        k(a);
      }
      """;

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("k.c"), text);
  }

  private static JsonNode compile(Path file, String options) throws IOException {
    return Run.of("compile --json - -o", file.resolveSibling("k.v"), file, LATENCIES + options)
        .succeeded()
        .json();
  }

  private static long cycles(Path file, String options) throws IOException {
    return Run.of("sim --check-chain --json -", file, LATENCIES + options)
        .succeeded()
        .json()
        .get("cycles")
        .asLong();
  }

  @Test
  void thePolynomialCoreHasOneAdderAndOneMultiplier() throws IOException {
    Path file = file(FILTER_SUM.replace("PRAGMA", "").replace("EVERY", "10"));
    JsonNode fused = compile(file, "--profile");
    JsonNode island = fused.get("islands").get(0);
    assertThat(island.get("operations").asInt()).isEqualTo(12);
    assertThat(island.get("operators").toString()).isEqualTo("{\"fadd\":1,\"fmul\":1}");
    String plain = "--profile --skip-pass make-islands,share-operators";
    assertThat(2 * fused.at("/area/luts").asLong())
        .isLessThan(compile(file, plain).at("/area/luts").asLong());
    assertThat(cycles(file, "--profile")).isLessThan(cycles(file, plain) * 103 / 100);
  }

  @Test
  void theIntervalFollowsTheRateOfTheSurroundings() throws IOException {
    String forced = FILTER_SUM.replace("PRAGMA", "#pragma lidc island");
    int[] intervals = new int[2];
    for (int i = 0; i < intervals.length; i++) {
      Path file = file(forced.replace("EVERY", i == 0 ? "1" : "10"));
      intervals[i] = compile(file, "--profile").at("/islands/0/ii").asInt();
    }
    // The sum's own adder takes 5 cycles; with time to spare, all 7 sums share it.
    assertThat(intervals).containsExactly(5, 7);
  }

  @Test
  void anInputIsTakenOnlyAtItsFirstUse() throws IOException {
    Path file = file(LATE_FACTOR.replace("INTERVAL", "5"));
    JsonNode island = compile(file, "").get("islands").get(0);
    assertThat(island.get("offsets").toString()).isEqualTo("[0,13]");
    assertThat(island.get("latency").asInt()).isEqualTo(18);
    assertThat(cycles(file, "")).isEqualTo(2 * (64 * 5 + 17));
  }

  @Test
  void theDeadlockRuleRaisesAnIntervalThatIsTooShort() throws IOException {
    Path file = file(LATE_FACTOR.replace("INTERVAL", "2"));
    assertThat(compile(file, "").at("/islands/0/ii").asInt()).isEqualTo(5);

    String options = "--skip-pass drop-handshakes,share-operators --stop-after insert-forks";
    String text = Run.of("compile", file, LATENCIES + options).succeeded().out();
    assertThat(run(parse(text))).isPositive();
    Circuit hasty = parse(text.replace(", 18, 5)", ", 18, 2)"));
    assertThatThrownBy(() -> run(hasty)).hasMessageContaining("deadlock");
    assertThatThrownBy(() -> CircuitVerifier.verify(hasty)).hasMessageContaining("may freeze");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7, 30})
  void timingChangesNoResult(int interval) throws IOException {
    String pragma = "#pragma lidc island ii=" + interval;
    for (String source :
        List.of(
            FILTER_SUM.replace("PRAGMA", pragma).replace("EVERY", "3"),
            LATE_FACTOR.replace("INTERVAL", Integer.toString(interval)))) {
      Run.of("sim -Werror --stall 0.5 --jitter " + interval, file(source)).succeeded();
    }
  }

  @Test
  void icarusAgreesOnAnIslandWithTwoResults() throws IOException {
    Path file =
        file(
            """
            void k(float a[20], float x[20], float y[20]) {
              for (int i = 0; i < 20; i++) {
                #pragma lidc island ii=2
                float t = a[i] * a[i] - 1;
                x[i] = t;
                y[i] = (t > 3 ? t : -t) * 3 + a[i];
              }
            }
            int main(void) {
              float a[20], x[20], y[20];
              for (int i = 0; i < 20; i++)
                a[i] = i * 0.25f;
              k(a, x, y);
            }
            """);
    Run.of("cosim --simulator icarus -Werror --jitter 3", file).succeeded();
    String text = Run.of("compile --stop-after insert-forks", file).succeeded().out();
    assertThat(text).contains("island(");
    assertThat(CircuitPrinter.print(parse(text))).isEqualTo(text);
  }

  @Test
  void aPragmaForbidsIslandsOrIsToldWhyThereIsNone() throws IOException {
    Path file =
        file(FILTER_SUM.replace("PRAGMA", "#pragma lidc island off").replace("EVERY", "10"));
    assertThat(compile(file, "--profile").get("islands")).isEmpty();
    file("void k(int a[8]) {\n for (int i = 0; i < 8; i++) {\n#pragma lidc island\n a[i]++; } }\n");
    assertThat(Run.of("compile -o -", file).succeeded().err())
        .contains("k.c:3:", "has no effect: an island needs two pipelined operators");
  }

  private static Circuit parse(String text) {
    return CircuitParser.parse("k.c", text, new Diagnostics());
  }

  private static long run(Circuit circuit) {
    Target target = Target.xc7();
    PortMap ports = PortMap.of(circuit.signature());
    var library = new UnitLibrary(circuit, target, 10_000, new Datapaths(target, 10_000));
    var netlist = new TopModule(circuit, ports, library);
    return new CircuitRunner(
            FlatNetlist.of(netlist.module()),
            ports,
            RunSettings.DEFAULT,
            WireProbe.reporter(circuit, netlist))
        .call(new long[0], new long[][] {new long[64]})
        .cycles();
  }
}
