package lidc.analysis.choice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import lidc.analysis.rate.CriticalCycle;
import lidc.ir.marked.MarkedGraph;
import lidc.ir.profile.Outcomes;
import lidc.ir.profile.Runs;
import lidc.ir.source.Location;
import org.apache.commons.math3.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChoiceModelsTest {
  @Test
  void aRingIsFastestWhenHalfFull() {
    assertThat(IntStream.rangeClosed(1, 9).mapToObj(items -> ringRate(items, 1)))
        .containsExactly(0.1, 0.2, 0.3, 0.4, 0.5, 0.4, 0.3, 0.2, 0.1);
  }

  @Test
  void aRingOfSlowerStagesNeedsMoreItems() {
    assertThat(IntStream.rangeClosed(1, 9).mapToObj(items -> ringRate(items, 2)))
        .containsExactly(0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.3, 0.2, 0.1);
  }

  @ParameterizedTest
  @CsvSource({"0, 1, 6", "7, 9, 19", "8, 1, 2", "9, 10, 21"})
  void tooFewStagesInTheShortArmHurtAndSoDoTooMany(int added, int items, int cycles) {
    var graph = new MarkedGraph<String>();
    int fork = graph.addEvent();
    int join = graph.addEvent();
    for (int stages : new int[] {2 + added, 10}) {
      int at = fork;
      for (int i = 1; i <= stages; i++) {
        int next = i == stages ? join : graph.addEvent();
        addStage(graph, at, next, 1, 0);
        at = next;
      }
    }

    assertThat(CriticalCycle.of(graph).orElseThrow().period())
        .isEqualTo(new BigFraction(cycles, items));
  }

  @Test
  void runsOfEqualOutcomesSlowAConditional() {
    var interleaved = new Outcomes(Runs.ofMean(7.0 / 3), Runs.ofMean(1));

    assertThat(ArmRates.of(interleaved, 1 / 4.0, 1 / 6.0)).isCloseTo(0.357, within(0.0005));
    assertThat(ArmRates.of(Outcomes.ofProbability(0.7), 1 / 4.0, 1 / 6.0))
        .isCloseTo(0.299, within(0.0005));
    assertThat(ArmRates.of(Outcomes.ofProbability(0.3), 1 / 6.0, 1 / 4.0))
        .isCloseTo(0.299, within(0.0005));
    assertThat(ArmRates.of(Outcomes.ofProbability(0), 1 / 4.0, 1 / 6.0)).isEqualTo(1 / 6.0);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 2, 0.962, 0.656, 0.241",
    "2, 4, 0.481, 0.328, 0.120",
    "4, 8, 0.240, 0.164, 0.060"
  })
  void theBusiestBlockSetsTheRate(int first, int second, double rate, double third, double fourth) {
    double[] visits = {1, 0.52, 0.52 * 0.164, 0.52 * 0.164 * 0.367};
    int[] intervals = {first, second, 8, 8};
    var all =
        new Utilisation(
            IntStream.range(0, 4).mapToObj(i -> block(visits[i], intervals[i])).toList());

    assertThat(1 / all.leastCycles()).isCloseTo(rate, within(0.0005));
    assertThat(all.of(all.parts().get(1))).isEqualTo(1);
    assertThat(all.of(all.parts().get(2))).isCloseTo(third, within(0.0005));
    assertThat(all.of(all.parts().get(3))).isCloseTo(fourth, within(0.0005));
  }

  @Test
  void aSlowBlockThatIsRareCostsNoRate() {
    var all = new Utilisation(List.of(block(1, 1), block(0.0891, 8)));

    assertThat(all.leastCycles()).isEqualTo(1);
    assertThat(all.of(all.parts().get(1))).isCloseTo(0.713, within(0.0005));
  }

  @Test
  void aRoundOfDrawsHasTheHistogramsTotal() {
    var tally = new Runs.Tally();
    LongStream.of(1, 1, 5, 17, 18, 19, 1000, 1001).forEach(tally::add);
    var lengths = new RunLengths(tally.runs());

    assertThat(LongStream.range(0, 8).map(draw -> lengths.next()).sum()).isEqualTo(2062);
  }

  private static Utilisation.Part block(double visits, double interval) {
    return new Utilisation.Part(Utilisation.Kind.LOOP, "", Location.NONE, visits, interval);
  }

  /** A ring of ten stages of one slot each. */
  private static double ringRate(int items, int latency) {
    var graph = new MarkedGraph<String>();
    IntStream.range(0, 10).forEach(stage -> graph.addEvent());
    IntStream.range(0, 10)
        .forEach(stage -> addStage(graph, stage, (stage + 1) % 10, latency, stage < items ? 1 : 0));
    return CriticalCycle.of(graph).orElseThrow().period().reciprocal().doubleValue();
  }

  private static void addStage(
      MarkedGraph<String> graph, int from, int to, int latency, int items) {
    graph.addEdge(from, to, latency, items, "item");
    graph.addBackPressure(to, from, 1, 1 - items, "hole");
  }
}
