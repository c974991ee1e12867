package lidc.cli.cosim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.port.CircuitRunner;
import lidc.sim.port.RunSettings;
import lidc.verilog.print.ResetStyle;
import lidc.verilog.print.VerilogPrinter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CosimulationTest {
  private static final String PATH = System.getenv("PATH");
  private static final RunSettings STALLING = new RunSettings(1, 0.6, 5, 10_000);
  private static final ReverseSum SUM = ReverseSum.named("sum", 1);

  @TempDir Path root;
  private Path folder;

  @BeforeEach
  void makeAFolderWithAnAwkwardName() throws IOException {
    folder = Files.createDirectory(root.resolve("two words $x 'y'"));
  }

  @AfterEach
  void nothingIsLeftBehind() {
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({
    "ICARUS, SYNC_HIGH, 1, 0, sum",
    "ICARUS, ASYNC_LOW, 3, 0.5, bench",
    "ICARUS, SYNC_HIGH, 2, 0.5, circuit",
    "VERILATOR, SYNC_HIGH, 1, 0, circuit",
    "VERILATOR, ASYNC_LOW, 3, 0.5, bench",
  })
  void repeatsARunEdgeForEdge(
      OutsideSimulator simulator, ResetStyle reset, int latency, double stall, String name) {
    ReverseSum design = ReverseSum.named(name, latency);
    var settings = new RunSettings(latency, stall, 2, 10_000);
    CircuitRunner circuit = runner(design, settings);
    var waveform = new StringWriter();
    try (var run = new Cosimulation(simulator, circuit, design.ports(), settings, PATH, folder)) {
      var random = new SplittableRandom(1);
      for (int call = 0; call < 20; call++) {
        long[][] arrays = {random.longs(random.nextInt(12)).toArray()};
        run.call(new long[] {random.nextInt(12)}, arrays);
      }
      run.replay(VerilogPrinter.print(design.module(), reset), reset, waveform);
    }

    // The bench ends with one idle cycle, so equal times mean equal stalls.
    List<String> times = waveform.toString().lines().filter(line -> line.startsWith("#")).toList();
    assertThat(Long.parseLong(times.get(times.size() - 1).substring(1)) / 10)
        .isEqualTo(circuit.edges());
    assertThat(waveform.toString()).contains(" total [63:0] $end").doesNotContain("$date");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          result;      total + (total > 6);   call 2 of 'sum' gives result = 0x10 in Icarus, but 0xf
          a_wdata;     a_rdata + 1 + (address == 2); call 1 of 'sum' gives a[2] = 0x5 in Icarus
          done_valid;  1'b0;                  call 1 of 'sum' does not end in Icarus
          start_ready; !busy;                 cycle 0: start_ready is not 0 during reset
          start_ready; !rst;                  start_ready is high during a call
          a_ren;       !rst;                  cycle 1: a_ren is high between calls
          a_wen;       !rst & left[0];        cycle 1: a_wen is unknown
          a_wdata;     arg_n;                 a_wdata is unknown
          a_waddr;     a_raddr;               a_wdata is unknown
          a_waddr;     arg_n;                 a_waddr is unknown
          result;      a_rdata;               result is unknown
          result;      total + done_ready;    result changes while done_valid waits
          done_valid;  !rst & done & !was_done; done_valid changes while done_valid waits
          """)
  void icarusCatchesAWrongOutput(String port, String value, String message) {
    assertThatThrownBy(() -> replay(OutsideSimulator.ICARUS, STALLING, withOutput(port, value)))
        .isInstanceOf(CheckFailedException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @EnumSource(names = {"ICARUS", "VERILATOR"})
  void reachesTheLastCallWithoutAWaveform(OutsideSimulator simulator) {
    String wrongAtLast = withOutput("result", "total + (total == 132)");

    assertThatThrownBy(() -> replay(simulator, STALLING, wrongAtLast))
        .hasMessageContaining("call 8 of 'sum' gives result = 0x85");
  }

  @Test
  void aCallThatTakesLongerIsADifference() {
    String slower = verilog().replaceFirst("done <= (?!1)", "done <= !was_valid & ");

    assertThatThrownBy(() -> replay(OutsideSimulator.ICARUS, STALLING, slower))
        .hasMessageContaining("call 1 of 'sum' takes 8 cycles in Icarus, but 7");
  }

  @ParameterizedTest
  @CsvSource({
    "result, total + (arg_n == 3 ? 0 : 1), gives result = 0x7 in Verilator",
    "result, total + never_set, gives result",
    "a_wen, !rst & (valid | done), a_wen is high although done_valid",
  })
  void verilatorCatchesAWrongOutput(String port, String value, String message) {
    String verilog = withOutput(port, value);

    assertThatThrownBy(() -> replay(OutsideSimulator.VERILATOR, RunSettings.DEFAULT, verilog))
        .isInstanceOf(CheckFailedException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aCallThatFailedStillGivesAWaveform() {
    var settings = new RunSettings(1, 0, 1, 20);
    var waveform = new StringWriter();
    try (Cosimulation run = start(OutsideSimulator.ICARUS, settings, PATH)) {
      assertThatThrownBy(() -> run.call(new long[] {1000}, new long[][] {{}}))
          .hasMessageContaining("--max-cycles");
      assertThatThrownBy(() -> run.replay(verilog(), ResetStyle.SYNC_HIGH, waveform))
          .hasMessageContaining("call 1 of 'sum' does not end");
    }

    assertThat(waveform.toString()).contains("\n#205\n");
  }

  @ParameterizedTest
  @CsvSource({"ICARUS, iverilog", "VERILATOR, verilator"})
  void aMissingOrFailingToolNamesItsPackage(OutsideSimulator simulator, String debianPackage) {
    assertThatThrownBy(() -> start(simulator, STALLING, root.toString()))
        .isInstanceOf(ToolFailedException.class)
        .hasMessageContainingAll("is missing", "Debian package: " + debianPackage);
    assertThatThrownBy(() -> replay(simulator, STALLING, "module ("))
        .isInstanceOf(ToolFailedException.class)
        .hasMessageContainingAll("failed", "Debian package: " + debianPackage, "design.v");
  }

  @Test
  void aSimulationThatEndsEarlyIsNoSuccess() {
    String quitting = verilog().replace("endmodule", "initial #42 $finish;\nendmodule");

    assertThatThrownBy(() -> replay(OutsideSimulator.ICARUS, STALLING, quitting))
        .isInstanceOf(ToolFailedException.class)
        .hasMessageContaining("no complete report");
  }

  private void replay(OutsideSimulator simulator, RunSettings settings, String verilog) {
    try (Cosimulation run = start(simulator, settings, PATH)) {
      long[][] arrays = {{1, 2, 3}};
      for (int call = 0; call < 8; call++) {
        run.call(new long[] {3}, arrays);
      }
      run.replay(verilog, ResetStyle.SYNC_HIGH, null);
    }
  }

  private Cosimulation start(OutsideSimulator simulator, RunSettings settings, String path) {
    return new Cosimulation(simulator, runner(SUM, settings), SUM.ports(), settings, path, folder);
  }

  private static String withOutput(String port, String value) {
    return verilog()
        .replaceFirst("assign " + port + " = .*;", "assign " + port + " = " + value + ";");
  }

  /** The design, with some more registers for the faults to use. */
  private static String verilog() {
    return VerilogPrinter.print(SUM.module(), ResetStyle.SYNC_HIGH)
        .replaceFirst(
            "  always",
            """
            reg was_done, was_valid;
            reg [63:0] never_set;
            always @(posedge clk) {was_done, was_valid, never_set} <= {done, valid, never_set};
            always\
            """);
  }

  private static CircuitRunner runner(ReverseSum design, RunSettings settings) {
    return new CircuitRunner(
        FlatNetlist.of(design.module()),
        design.ports(),
        settings,
        peek -> Diagnostic.error(Location.NONE, "deadlock"));
  }
}
