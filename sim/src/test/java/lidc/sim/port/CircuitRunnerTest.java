package lidc.sim.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.call.KernelRunner.Outcome;
import lidc.sim.netlist.VcdWriter;
import lidc.sim.port.SumCircuit.Flaw;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CircuitRunnerTest {
  private static final RunSettings STALLING = new RunSettings(1, 0.7, 3, 100_000);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void servesArraysAtTheGivenLatencyAndCountsBothEdges(int latency) {
    CircuitRunner runner = runner(Flaw.NONE, new RunSettings(latency, 0, 1, 1000));
    long[][] arrays = {{10, 20, 30, 40}};

    assertThat(runner.call(new long[] {3}, arrays)).isEqualTo(outcome(60, 6 + latency));
    assertThat(runner.call(new long[] {4}, arrays)).isEqualTo(outcome(103, 7 + latency));
    assertThat(arrays[0]).containsExactly(12, 22, 32, 41);
    assertThat(runner.edges()).isEqualTo(1 + 13 + 2L * latency);
  }

  @Test
  void readsZeroAndDropsWritesPastTheEnd() {
    long[][] arrays = {{5, 6}};

    assertThat(runner(Flaw.NONE, STALLING).call(new long[] {9}, arrays).outputs())
        .containsExactly(11L);
    assertThat(arrays[0]).containsExactly(6, 7);
  }

  @Test
  void stallsLengthenTheRunButNoCall() {
    CircuitRunner runner = runner(Flaw.NONE, STALLING);
    for (int call = 0; call < 1000; call++) {
      assertThat(runner.call(new long[] {1}, new long[][] {{7}})).isEqualTo(outcome(7, 5));
    }

    // Each of the 2,000 handshakes waits for p / (1 - p) cycles on average.
    assertThat(runner.edges() - 5001).isBetween(4300L, 5000L);
  }

  @ParameterizedTest
  @CsvSource({
    "READY_IN_RESET, cycle 0: start_ready is not 0 during reset",
    "READY_DURING_CALL, start_ready is high during a call",
    "READY_FOLLOWS_VALID, start_ready depends combinationally on start_valid",
    "READS_WHEN_IDLE, cycle 1: a_ren is high between calls",
    "WRITES_WITH_DONE, a_wen is high although done_valid",
    "DROPS_DONE, done_valid changes while",
    "RESULT_DRIFTS, result changes while done_valid waits",
    "NEVER_READY, deadlock with busy = 0",
    "NEVER_DONE, deadlock with busy = 1",
    "PAUSES_FOR_EVER, deadlock with busy = 1",
  })
  void catchesAFlaw(Flaw flaw, String message) {
    assertThatThrownBy(
            () -> {
              CircuitRunner runner = runner(flaw, STALLING);
              for (int call = 0; call < 10; call++) {
                runner.call(new long[] {2}, new long[][] {{1, 2}});
              }
            })
        .isInstanceOf(CheckFailedException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anArgumentIsGoneAfterStart() {
    assertThat(sumOfOnes(runner(Flaw.ARGUMENT_NOT_HELD, STALLING), 4, 16))
        .as("the circuit keeps reading")
        .isEqualTo(-1);
  }

  @Test
  void aReadOfTheWordBeingWrittenGivesNoise() {
    assertThat(sumOfOnes(runner(Flaw.READS_WHAT_IT_WRITES, STALLING), 2, 2)).isGreaterThan(1000);
  }

  @Test
  void aReadIsGoneAfterItsCycle() {
    var late = SumCircuit.build(2, Flaw.NONE);
    var runner = new CircuitRunner(late, SumCircuit.PORTS, STALLING, CircuitRunnerTest::deadlock);

    assertThat(sumOfOnes(runner, 1, 1)).isGreaterThan(1000);
  }

  @Test
  void aLoopThatChangesOnlyDataRegistersIsNoDeadlock() {
    assertThat(runner(Flaw.NONE, STALLING).call(new long[] {30_000}, new long[][] {{}}))
        .isEqualTo(outcome(0, 30_004));
  }

  @Test
  void aWaitForFreeRunningStateIsNoDeadlock() {
    assertThat(sumOfOnes(runner(Flaw.PAUSES, STALLING), 3, 3)).isEqualTo(3);
  }

  @Test
  void theCycleLimitCoversTheWholeRun() {
    CircuitRunner runner = runner(Flaw.NONE, new RunSettings(1, 0, 1, 10));
    runner.call(new long[] {1}, new long[][] {{1}});
    runner.call(new long[] {1}, new long[][] {{1}});

    assertThatThrownBy(() -> runner.call(new long[] {1}, new long[][] {{1}}))
        .hasMessageContaining("after 10 cycles");
  }

  @Test
  void aWaveformEndsWithTheCycleThatFailed() {
    CircuitRunner runner = runner(Flaw.READY_DURING_CALL, RunSettings.DEFAULT);
    var text = new StringWriter();
    var waveform = new VcdWriter(runner.simulator(), text, "rst", false, VcdWriter.Window.ALL);
    runner.watch(running -> waveform.sample());

    assertThatThrownBy(() -> runner.call(new long[] {1}, new long[][] {{1}}))
        .hasMessageContaining("cycle 2");
    assertThat(text.toString()).contains(" rst $end", " a_rdata [31:0] $end").endsWith("#25\n0!\n");
  }

  /** The result, or -1 at the cycle limit. */
  private static long sumOfOnes(CircuitRunner runner, int count, int length) {
    long[] ones = new long[length];
    Arrays.fill(ones, 1);
    try {
      return runner.call(new long[] {count}, new long[][] {ones}).outputs().get(0);
    } catch (CheckFailedException e) {
      assertThat(e).hasMessageContaining("--max-cycles");
      return -1;
    }
  }

  private static Outcome outcome(long result, long cycles) {
    return new Outcome(List.of(result), cycles, "");
  }

  private static CircuitRunner runner(Flaw flaw, RunSettings settings) {
    FlatNetlist netlist = SumCircuit.build(settings.memoryLatency(), flaw);
    return new CircuitRunner(netlist, SumCircuit.PORTS, settings, CircuitRunnerTest::deadlock);
  }

  private static Diagnostic deadlock(ToLongFunction<String> peek) {
    return Diagnostic.error(Location.NONE, "deadlock with busy = " + peek.applyAsLong("busy"));
  }
}
