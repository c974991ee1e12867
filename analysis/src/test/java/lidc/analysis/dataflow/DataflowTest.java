package lidc.analysis.dataflow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import lidc.ir.dataflow.DataflowGraph;
import org.apache.commons.math3.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataflowTest {
  @ParameterizedTest
  @CsvSource({
    "A B 110; B A 10, 3 / 5, (01011), (01101)",
    "A B 110; B A 10; A C 10; C A 1, 3 / 5, 0(10110), 0(11010)",
    "A B 0; A B 00, 2 / 3, 1(101), 0(011)",
    "A B 0; A B 000, 1 / 2, 1(1001), 0(0011)",
    "A B 00; A B 000, 4 / 5, 11(11011), 00(01111)",
    "A B 000; A B 000, 1, (1), 000(1)",
    "A B 22; B A 1, 1 / 3, (001), (100)"
  })
  void relayStationsFireByTheKnownWords(
      String links, String throughput, String wordOfA, String wordOfB) {
    DataflowGraph graph = Graphs.ofRelayStations(links);
    assertThat(Throughput.of(graph, Graphs.repetitions(graph)).period().reciprocal().toString())
        .isEqualTo(throughput);
    PeriodicSchedule schedule = SelfTimedRun.of(graph).orElseThrow();
    assertThat(unrolled(schedule.word(0))).isEqualTo(unrolled(wordOfA));
    assertThat(unrolled(schedule.word(1))).isEqualTo(unrolled(wordOfB));
    assertThat(new BigFraction(schedule.firings(0), schedule.period()).toString())
        .isEqualTo(throughput);
    assertThat(schedule.peaks()).allMatch(peak -> peak <= 2);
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
    DataflowGraph graph = Graphs.ofRelayStations("A B 110; B A 10; A C 11; C A 11");
    long[] repetitions = Graphs.repetitions(graph);
    DataflowGraph unbounded =
        new DataflowGraph(
            "",
            graph.actors(),
            IntStream.range(0, 9).mapToObj(i -> graph.fifos().get(2 * i)).toList());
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
