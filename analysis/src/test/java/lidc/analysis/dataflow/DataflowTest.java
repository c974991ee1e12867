package lidc.analysis.dataflow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import lidc.analysis.rate.LoopRate;
import lidc.ir.dataflow.DataflowGraph;
import org.apache.commons.math3.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataflowTest {
  @ParameterizedTest
  @CsvSource({
    "A B 110; B A 10,                3 / 5, RECURRENCE,    A (01011) B (01101)",
    "A B 110; B A 10; A C 10; C A 1, 3 / 5, RECURRENCE,    A 0(10110) B 0(11010) C 0(10101)",
    "A B 0; A B 00,                  2 / 3, BACK_PRESSURE, A 1(101) B 0(011)",
    "A B 0; A B 000,                 1 / 2, BACK_PRESSURE, A 1(1001) B 0(0011)",
    "A B 00; A B 000,                4 / 5, BACK_PRESSURE, A 11(11011) B 00(01111)",
    "A B 000; A B 000,               1,     SLOW_UNIT,     A (1) B 000(1)",
    "A B 22; B A 1,                  1 / 3, BACK_PRESSURE, A (001) B (100)"
  })
  void relayStationsFireByTheKnownWords(
      String links, String throughput, LoopRate.Limit limit, String words) {
    DataflowGraph graph = Graphs.ofRelayStations(links);
    Throughput rate = Throughput.of(graph, Graphs.repetitions(graph));
    assertThat(rate.period().reciprocal().toString()).isEqualTo(throughput);
    assertThat(GraphLimit.of(graph, rate.cycle())).isEqualTo(limit);
    PeriodicSchedule schedule = SelfTimedRun.of(graph).orElseThrow();
    List<String> names = graph.actors().stream().map(DataflowGraph.Actor::name).toList();
    String[] expected = words.split(" ", -1);
    for (int i = 0; i < expected.length; i += 2) {
      int actor = names.indexOf(expected[i]);
      assertThat(unrolled(schedule.word(actor))).isEqualTo(unrolled(expected[i + 1]));
      assertThat(new BigFraction(schedule.firings(actor), schedule.period()).toString())
          .isEqualTo(throughput);
    }
    assertThat(schedule.peaks()).allMatch(peak -> peak <= 2);
  }

  @Test
  void aRingOfEmptyRelayStationsDeadlocks() {
    DataflowGraph graph = Graphs.ofRelayStations("A B 00; B A 0");
    Throughput rate = Throughput.of(graph, Graphs.repetitions(graph));
    assertThat(rate.isDead()).isTrue();
    assertThat(rate.cycle()).containsExactlyInAnyOrder(0, 1, 2);
    assertThat(SelfTimedRun.of(graph)).isEmpty();
  }

  @Test
  void theComputedPeriodIsTheSimulatedOne() {
    int dead = 0;
    for (long seed = 0; seed < 400; seed++) {
      DataflowGraph graph = Graphs.random(seed, 2 + (int) (seed % 4), true);
      long[] repetitions = Graphs.repetitions(graph);
      long firings = repetitions[0] * graph.actors().get(0).times().size();
      BigFraction simulated =
          SelfTimedRun.of(graph)
              .map(run -> new BigFraction(run.period() * firings, run.firings(0)))
              .orElse(null);
      assertThat(Throughput.of(graph, repetitions).period())
          .as("seed " + seed)
          .isEqualTo(simulated);
      dead += simulated == null ? 1 : 0;
    }
    assertThat(dead).isBetween(20, 300);
  }

  @Test
  void exactSizingEqualsBruteForce() {
    int live = 0;
    for (long seed = 0; seed < 40; seed++) {
      DataflowGraph graph = Graphs.random(seed, 3, false);
      long[] repetitions = Graphs.repetitions(graph);
      BigFraction best = Throughput.of(graph, repetitions).period();
      if (best != null) {
        var search = new BufferSizing(graph, repetitions, rate -> rate.meets(best));
        BufferSizing.Sizing exact = search.exact();
        assertThat(exact.isMinimal()).isTrue();
        assertThat(search.fast().total()).isGreaterThanOrEqualTo(exact.total());
        assertThat(search.fast().period()).isEqualTo(best);
        List<Integer> fifos = List.copyOf(exact.slots().keySet());
        assertThat(someSizingMeets(graph, best, fifos, exact.total(), new TreeMap<>())).isTrue();
        assertThat(someSizingMeets(graph, best, fifos, exact.total() - 1, new TreeMap<>()))
            .as("seed " + seed)
            .isFalse();
        live++;
      }
    }
    assertThat(live).isGreaterThan(20);
  }

  @Test
  void slackIsTheLatencyThatAChannelOffTheCriticalCycleCanGain() {
    DataflowGraph unbounded = Graphs.ofSections("A B 110; B A 10; A C 11; C A 11");
    long[] repetitions = Graphs.repetitions(unbounded);
    var slack = new Slack(unbounded, repetitions, Throughput.of(unbounded, repetitions));
    // Four tokens at a period of 5/3 allow a latency of 6, and that cycle has 4.
    assertThat(slack.of(0)).hasValue(0);
    assertThat(slack.of(5)).hasValue(2);
    assertThat(slack.bestChange().orElseThrow().period()).isEqualTo(new BigFraction(5, 4));
  }

  private static boolean someSizingMeets(
      DataflowGraph graph,
      BigFraction period,
      List<Integer> fifos,
      long total,
      Map<Integer, Long> slots) {
    if (fifos.isEmpty()) {
      return Throughput.of(BufferSizing.bounded(graph, slots), Graphs.repetitions(graph))
          .meets(period);
    }
    long least = Math.max(graph.fifos().get(fifos.get(0)).tokens(), fifos.size() == 1 ? total : 0);
    return LongStream.rangeClosed(least, total)
        .anyMatch(
            count -> {
              slots.put(fifos.get(0), count);
              return someSizingMeets(
                  graph, period, fifos.subList(1, fifos.size()), total - count, slots);
            });
  }

  private static String unrolled(String word) {
    String[] parts = word.split("[()]", -1);
    return (parts[0] + parts[1].repeat(40)).substring(0, 40);
  }
}
