package lidc.analysis.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import lidc.analysis.dataflow.PeriodicSchedule;
import lidc.analysis.rate.CriticalCycle;
import lidc.analysis.rate.LoopRate;
import lidc.analysis.rate.LoopRates;
import lidc.analysis.rate.PlannedRate;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.InsertForks;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.marked.LoopGraph;
import lidc.ir.source.Diagnostics;
import lidc.ir.text.CircuitParser;
import org.apache.commons.math3.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InnerLoopTest {
  /** A dot product whose multiplier takes operands as {@code INTAKE} says. */
  private static final String CIRCUIT =
      """
      cdfg 1
      kernel @k
      memory $a: outside i32[1000]
      output result: i32 result
      array $a: i32[1000] read parameter 0

      circuit 1
      scope 1 = loop trips 1000 in 0 "for.line2" line 2
      %0 = entry([]) () in 0 "" line 1
      %1 = prime(false) (%15.0) in 1 "" line 2
      %2 = carry(32, true, true) (%14.0, %0.0, %17.0) in 1 "sum" line 2
      %3 = carry(10, true, true) (%1.0, %0.0, %18.0) in 1 "i" line 2
      %4 = source(0, 0) () in 1 "" line 2
      %5 = load($a, 1, 2, false) (%3.0, %4.0) in 1 "a" line 3
      %6 = operator(mul i32 [i32, i32], 3, INTAKE) (%5.0, %5.0) in 1 "" line 3
      %7 = operator(add i32 [i32, i32], 0, every_cycle) (%2.0, %6.0) in 1 "sum" line 3
      %8 = operator(add i10 [i10, i10 1], 0, every_cycle) (%3.0) in 1 "i" line 2
      %9 = operator(ne i1 [i10, i10 999], 0, every_cycle) (%3.0) in 1 "" line 2
      %10 = gate(32, true) (%16.0, %7.0) in 1 "sum" line 2
      %11 = gate(10, true) (%9.0, %8.0) in 1 "i" line 2
      %12 = leave(32, false) (%16.0, %7.0) in 1 "sum" line 2
      %13 = exit([32]) (%0.0, %12.0) in 0 "" line 1
      %14 = buffer(1, both, 5) (%1.0) in 1 "" line 2
      %15 = buffer(1, both, 2) (%9.0) in 1 "" line 2
      %16 = buffer(1, both, SLOTS) (%15.0) in 1 "" line 2
      %17 = buffer(32, both, 2) (%10.0) in 1 "sum" line 2
      %18 = buffer(10, both, 2) (%11.0) in 1 "i" line 2
      """;

  @ParameterizedTest
  @CsvSource({"every_cycle, 4", "when_empty, 4", "every_cycle, 3"})
  void aChannelTakesAsManyRelayStationsAsItsSlackAndNoMore(String intake, int slots) {
    Circuit circuit = circuit(intake, slots);
    InnerLoop loop = loop(circuit);
    Map<Channel, OptionalLong> slack = loop.slack();
    BigFraction interval = loop.rate().interval();
    assertThat(slack.values()).anyMatch(latency -> latency.orElse(0) > 0);
    slack.forEach(
        (channel, latency) -> {
          int position = circuit.channels().indexOf(channel);
          assertThat(intervalWith(circuit(intake, slots), position, latency.orElse(20)))
              .isLessThanOrEqualTo(interval);
          latency.ifPresent(
              most ->
                  assertThat(intervalWith(circuit(intake, slots), position, most + 1))
                      .isGreaterThan(interval));
        });
  }

  @Test
  void aUnitOfHalfRateIsTheLimit() {
    LoopRate rate = loop(circuit("when_empty", 4)).rate();
    assertThat(rate.interval()).isEqualTo(BigFraction.TWO);
    assertThat(rate.limit()).isEqualTo(LoopRate.Limit.SLOW_UNIT);
    assertThat(rate.causes().get(0).text()).contains("mul");
  }

  @Test
  void aBufferThatIsOneShortGivesWordsWithAGapAndIsNamed() {
    InnerLoop loop = loop(circuit("every_cycle", 3));
    PeriodicSchedule schedule = loop.schedule().orElseThrow();
    assertThat(loop.rate().limit()).isEqualTo(LoopRate.Limit.BACK_PRESSURE);
    assertThat(schedule.firings(0)).isGreaterThan(1);
    assertThat(new BigFraction(schedule.period(), schedule.firings(0)))
        .isEqualTo(loop.rate().interval());
    assertThat(schedule.peaks().get(2)).isEqualTo(3);
    Advice.Change change = Advice.bestFor(loop).orElseThrow();
    assertThat(change.text()).contains("one more slot");
    assertThat(change.interval()).isEqualTo(BigFraction.ONE);
  }

  private static BigFraction intervalWith(Circuit circuit, int position, long relayStations) {
    Channel channel = circuit.channels().get(position);
    for (long i = 0; i < relayStations; i++) {
      circuit.interpose(channel, new Unit.Buffer(channel.width(), Unit.Cut.BOTH, 2));
    }
    return CriticalCycle.of(LoopGraph.of(circuit.levels().get(circuit.scopes().get(1))))
        .orElseThrow()
        .period();
  }

  private static Circuit circuit(String intake, int slots) {
    String text = CIRCUIT.replace("INTAKE", intake).replace("SLOTS", Integer.toString(slots));
    Circuit circuit = CircuitParser.parse("k.c", text, new Diagnostics());
    InsertForks.run(circuit);
    return circuit;
  }

  private static InnerLoop loop(Circuit circuit) {
    Scope scope = circuit.scopes().get(1);
    var plan = new PlannedRate(1, 1, Set.of(), List.of());
    LoopRate rate = LoopRates.of(circuit, Map.of(scope, plan)).get(0);
    return InnerLoop.of(rate, plan, circuit.levels().get(scope));
  }
}
