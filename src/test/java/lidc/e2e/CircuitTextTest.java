package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import lidc.cli.pipeline.WireProbe;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.CircuitVerifier;
import lidc.ir.handshake.InsertForks;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.ports.PortMap;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.target.Target;
import lidc.ir.text.CircuitParser;
import lidc.ir.text.CircuitPrinter;
import lidc.sim.port.CircuitRunner;
import lidc.sim.port.RunSettings;
import lidc.sim.token.TokenInterpreter;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.top.TopModule;
import lidc.verilog.unit.UnitLibrary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The handshake circuit's text form, and what the later stages make of a circuit that is wrong. */
class CircuitTextTest {
  /** A join that waits for a token which the gate before it drops. */
  private static final String STARVED =
      """
      kernel @starved
      input x: u1 parameter 0

      circuit 1
      %0 = entry([1]) () in 0 "" line 1
      %1 = gate(0, true) (%0.1, %0.0) in 0 "x" line 2
      %2 = join([0, 1], 0) (%1.0, %0.1) in 0 "both" line 3
      %3 = exit([]) (%2.0) in 0 "" line 4
      """;

  @ParameterizedTest
  @MethodSource("lidc.e2e.ProgramsTest#cases")
  void whatIsPrintedIsReadBack(Path program) {
    String text = Run.of("compile --jitter 1 --stop-after jitter", program).succeeded().out();
    Circuit circuit = parse(text);
    CircuitVerifier.verify(circuit);
    assertThat(CircuitPrinter.print(circuit)).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({
    "gate(0, gait(0, there is no such unit",
    "%1.0, %7.0, there is no channel %7.0",
    "circuit 1, circuit 9, version",
    "'gate(0, true)', 'fork(0, 16777215)', more outputs than the file could use",
    "in 0 \"x\", in 3 \"x\", there is no scope 3"
  })
  void badTextIsRejectedAtItsLine(String right, String wrong, String message) {
    var diagnostics = new Diagnostics();
    assertThatThrownBy(
            () -> CircuitParser.parse("bad.txt", STARVED.replace(right, wrong), diagnostics))
        .isInstanceOf(InputRejectedException.class);
    assertThat(diagnostics.all().get(0).render())
        .containsPattern("^bad.txt:\\d+:\\d+: error: ")
        .contains(message);
  }

  @Test
  void theVerifierFindsWrongWidthsAndCyclesWithoutTokens() {
    assertThatThrownBy(
            () -> CircuitVerifier.verify(parse(STARVED.replace("(%0.1, %0.0)", "(%0.0, %0.0)"))))
        .hasMessageContaining("wrong width");
    assertThatThrownBy(
            () -> CircuitVerifier.verify(parse(STARVED.replace("(%0.1, %0.0)", "(%0.1, %2.0)"))))
        .hasMessageContaining("cycle without a token");
  }

  @Test
  void theTokenInterpreterFindsCallsThatDoNotEndOrThatLeaveTokens() {
    long[] dropped = {0};
    assertThatThrownBy(() -> new TokenInterpreter(parse(STARVED), 1).call(dropped, new long[0][]))
        .hasMessageContaining("never ends");
    Circuit leaky = parse(STARVED.replace("exit([]) (%2.0)", "exit([]) (%0.0)"));
    assertThatThrownBy(() -> new TokenInterpreter(leaky, 1).call(dropped, new long[0][]))
        .hasMessageContaining("leaves 1 tokens");
  }

  @Test
  void aDeadlockSaysWhoWaitsForWhom() {
    Circuit circuit = parse(STARVED);
    InsertForks.run(circuit);
    Target target = Target.xc7();
    PortMap ports = PortMap.of(circuit.signature());
    var netlist =
        new TopModule(
            circuit, ports, new UnitLibrary(circuit, target, 5000, new Datapaths(target, 5000)));
    var runner =
        new CircuitRunner(
            FlatNetlist.of(netlist.module()),
            ports,
            RunSettings.DEFAULT,
            WireProbe.reporter(circuit, netlist));
    assertThat(runner.call(new long[] {1}, new long[0][]).cycles()).isEqualTo(2);
    assertThatThrownBy(() -> runner.call(new long[] {0}, new long[0][]))
        .hasMessageContaining("deadlock")
        .hasMessageContaining(
            "circuit.txt:3:1: note: the join of 'both' waits for a token from the gate of 'x' at line 2");
  }

  private static Circuit parse(String text) {
    return CircuitParser.parse("circuit.txt", text, new Diagnostics());
  }
}
