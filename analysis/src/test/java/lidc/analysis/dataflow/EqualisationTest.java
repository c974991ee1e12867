package lidc.analysis.dataflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.dataflow.DataflowGraph.Fifo;
import org.apache.commons.math3.fraction.BigFraction;
import org.junit.jupiter.api.Test;

class EqualisationTest {
  @Test
  void aShortPathGetsTheLatencyOfTheLongOneBesideIt() {
    DataflowGraph graph = Graphs.ofSections("A B 0; A B 000");
    StaticSchedule schedule = Equalisation.of(graph, Map.of());
    assertThat(schedule.addedLatency().subList(0, 4)).containsExactly(2L, 0L, 0L, 0L);
    assertThat(schedule.registers()).isEqualTo(6);
    assertThat(schedule.spareRegisters()).isZero();
    assertThat(schedule.words().word(1)).isEqualTo("000(1)");
  }

  @Test
  void evenlySpreadFiringsNeedNoSecondRegisterWhereBurstsDo() {
    DataflowGraph graph = Graphs.ofSections("A B 0; A B 000");
    Map<Integer, Long> slots = Graphs.twoSlotsEach(graph);
    PeriodicSchedule bursts = SelfTimedRun.of(BufferSizing.bounded(graph, slots)).orElseThrow();
    StaticSchedule schedule = Equalisation.of(graph, slots);
    assertThat(bursts.period()).isEqualTo(4);
    assertThat(schedule.words().word(0)).endsWith("(10)");
    assertThat(StaticSchedule.of(graph, bursts).spareRegisters()).isEqualTo(1);
    assertThat(schedule.spareRegisters()).isZero();
  }

  @Test
  void wordsThatTakeATokenBeforeItArrivesAreRefused() {
    DataflowGraph graph = Graphs.ofSections("A B 0");
    PeriodicSchedule words = Equalisation.of(graph, Map.of()).words();
    assertThatThrownBy(() -> StaticSchedule.of(graph, words, List.of(1L, 0L, 0L)))
        .hasMessageContaining("starve");
  }

  @Test
  void balancedWordsKeepTheThroughputAndRunInTheirRegisters() {
    int cheaper = 0;
    for (long seed = 0; seed < 300; seed++) {
      DataflowGraph graph = Graphs.randomHomogeneous(seed);
      StaticSchedule schedule = Equalisation.of(graph, Map.of());
      PeriodicSchedule words = schedule.words();
      BigFraction period = Throughput.of(graph, Graphs.repetitions(graph)).period();
      for (int actor = 0; actor < graph.actors().size(); actor++) {
        assertThat(new BigFraction(words.period(), words.firings(actor))).isEqualTo(period);
        assertThat(isBalanced(words, actor)).as("seed " + seed).isTrue();
      }
      for (int i = 0; i < graph.fifos().size(); i++) {
        Fifo fifo = graph.fifos().get(i);
        long delay = time(graph, fifo.from()) + schedule.addedLatency().get(i);
        long held = peak(fifo, words, delay, 1);
        assertThat(schedule.held().get(i))
            .as("seed " + seed)
            .isEqualTo(fifo.isSelfLoop() ? 0 : held);
        assertThat(words.peaks().get(i)).isEqualTo(peak(fifo, words, 0, time(graph, fifo.to())));
      }
      StaticSchedule selfTimed = StaticSchedule.of(graph, SelfTimedRun.of(graph).orElseThrow());
      cheaper += schedule.registers() < selfTimed.registers() ? 1 : 0;
    }
    assertThat(cheaper).isGreaterThan(100);
  }

  /** Plays the tokens cycle by cycle; each comes and goes some cycles after a start. */
  private static long peak(Fifo fifo, PeriodicSchedule words, long comes, long goes) {
    long tokens = fifo.tokens();
    long peak = tokens;
    for (long cycle = 0; cycle < 200; cycle++) {
      tokens -= startsIn(words, fifo.to(), cycle - goes);
      assertThat(tokens).isNotNegative();
      tokens += startsIn(words, fifo.from(), cycle - comes);
      peak = Math.max(peak, tokens);
    }
    return peak;
  }

  private static long startsIn(PeriodicSchedule words, int actor, long cycle) {
    long listed =
        cycle < words.startUp()
            ? cycle
            : words.startUp() + (cycle - words.startUp()) % words.period();
    return Collections.frequency(words.starts().get(actor), listed);
  }

  /** Any two stretches of one length differ by at most one firing. */
  private static boolean isBalanced(PeriodicSchedule words, int actor) {
    return LongStream.rangeClosed(1, words.period())
        .mapToObj(
            length ->
                LongStream.range(words.startUp(), words.startUp() + words.period())
                    .map(
                        at ->
                            words.startsBefore(actor, at + length) - words.startsBefore(actor, at))
                    .summaryStatistics())
        .allMatch(counts -> counts.getMax() - counts.getMin() <= 1);
  }

  private static long time(DataflowGraph graph, int actor) {
    return graph.actors().get(actor).times().get(0);
  }
}
