package lidc.analysis.rate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import lidc.ir.marked.MarkedGraph;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CriticalCycleTest {
  /** Links are "A B sections", where each section holds 0 to 2 of its two tokens. */
  @ParameterizedTest
  @CsvSource({
    "A B 110; B A 10, 3 / 5",
    "A B 110; B A 10; A C 10; C A 1, 3 / 5",
    "A B 0; A B 00, 2 / 3",
    "A B 0; A B 000, 1 / 2",
    "A B 00; A B 000, 4 / 5",
    "A B 000; A B 000, 1",
    "A B 22; B A 1, 1 / 3",
    "A B 00; B A 0, dead"
  })
  void relayStationsGiveTheKnownThroughput(String links, String throughput) {
    var graph = new MarkedGraph<String>();
    var events = new HashMap<String, Integer>();
    for (String link : links.split("; ", -1)) {
      String[] parts = link.split(" ", -1);
      int from = events.computeIfAbsent(parts[0], name -> graph.addEvent());
      for (int i = 0; i < parts[2].length(); i++) {
        boolean isLast = i == parts[2].length() - 1;
        int to =
            isLast ? events.computeIfAbsent(parts[1], name -> graph.addEvent()) : graph.addEvent();
        int tokens = parts[2].charAt(i) - '0';
        graph.addEdge(from, to, 1, tokens, link);
        graph.addBackPressure(to, from, 1, 2 - tokens, link);
        from = to;
      }
    }
    CriticalCycle<String> cycle = CriticalCycle.of(graph).orElseThrow();
    assertThat(cycle.isDead() ? "dead" : cycle.period().reciprocal().toString())
        .isEqualTo(throughput);
  }

  @Test
  void aGraphWithoutCyclesHasNoCriticalOne() {
    var graph = new MarkedGraph<String>();
    graph.addEdge(graph.addEvent(), graph.addEvent(), 3, 0, "only");
    assertThat(CriticalCycle.of(graph)).isEmpty();
  }

  @Property(tries = 300, seed = "1")
  void findsTheWorstOfAllSimpleCycles(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    var graph = new MarkedGraph<Integer>();
    int events = 1 + random.nextInt(6);
    IntStream.range(0, events).forEach(event -> graph.addEvent());
    int[] lag = random.ints(events, 0, 3).toArray();
    for (int i = random.nextInt(14); i > 0; i--) {
      int from = random.nextInt(events);
      int to = random.nextInt(events);
      int tokens = random.nextInt(3) + (to <= from ? 1 : 0);
      graph.addEdge(from, to, random.nextInt(9), tokens + lag[to] - lag[from], i);
    }
    var ratios = new TreeSet<BigFraction>();
    IntStream.range(0, events).forEach(start -> walk(graph, start, start, 0, 0, 0, ratios));
    assertThat(CriticalCycle.of(graph).map(CriticalCycle::period))
        .isEqualTo(Optional.ofNullable(ratios.pollLast()));
  }

  private static void walk(
      MarkedGraph<Integer> graph,
      int start,
      int at,
      int seen,
      long delay,
      long tokens,
      Set<BigFraction> ratios) {
    for (MarkedGraph.Edge<Integer> edge : graph.edges()) {
      if (edge.from() == at && edge.to() == start) {
        ratios.add(new BigFraction(delay + edge.delay(), tokens + edge.tokens()));
      } else if (edge.from() == at && (seen >> edge.to() & 1) == 0) {
        walk(
            graph,
            start,
            edge.to(),
            seen | 1 << edge.to(),
            delay + edge.delay(),
            tokens + edge.tokens(),
            ratios);
      }
    }
  }
}
