package lidc.analysis.dataflow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.dataflow.DataflowGraph.Actor;
import lidc.ir.dataflow.DataflowGraph.Fifo;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/** Graphs for tests. */
final class Graphs {
  private Graphs() {}

  /** Links are "A B sections", where each section is a relay station with 0 to 2 tokens. */
  static DataflowGraph ofRelayStations(String links) {
    DataflowGraph sections = ofSections(links);
    return BufferSizing.bounded(sections, twoSlotsEach(sections));
  }

  static Map<Integer, Long> twoSlotsEach(DataflowGraph graph) {
    var slots = new TreeMap<Integer, Long>();
    IntStream.range(0, graph.fifos().size())
        .filter(fifo -> !graph.fifos().get(fifo).isSelfLoop())
        .forEach(fifo -> slots.put(fifo, 2L));
    return slots;
  }

  /** A ring of actors of 1 to 3 cycles, with chords; every rate is 1, and it is live. */
  static DataflowGraph randomHomogeneous(long seed) {
    var random = new SplittableRandom(seed);
    int count = 2 + random.nextInt(7);
    var actors = new ArrayList<Actor>();
    var fifos = new ArrayList<Fifo>();
    for (int i = 0; i < 2 * count; i++) {
      int from = i < count ? i : random.nextInt(count);
      int to = i < count ? (i + 1) % count : random.nextInt(count);
      long tokens = to > from ? random.nextInt(2) : 1 + random.nextInt(4);
      fifos.add(fifo(from, to, List.of(1L), List.of(1L), tokens));
      if (i < count) {
        actors.add(new Actor("a" + i, List.of(random.nextLong(1, 4)), Location.NONE));
      }
    }
    return new DataflowGraph("homogeneous", actors, fifos);
  }

  /** The same links as {@link #ofRelayStations}, with unbounded sections. */
  static DataflowGraph ofSections(String links) {
    var names = new ArrayList<>(List.of("A", "B"));
    var fifos = new ArrayList<Fifo>();
    for (String link : links.split("; ", -1)) {
      String[] parts = link.split(" ", -1);
      String from = parts[0];
      for (int i = 0; i < parts[2].length(); i++) {
        String to = i == parts[2].length() - 1 ? parts[1] : "t" + fifos.size();
        Stream.of(from, to).filter(name -> !names.contains(name)).forEach(names::add);
        Fifo section =
            fifo(
                names.indexOf(from),
                names.indexOf(to),
                List.of(1L),
                List.of(1L),
                parts[2].charAt(i) - '0');
        fifos.add(section);
        from = to;
      }
    }
    IntStream.range(0, names.size())
        .forEach(actor -> fifos.add(fifo(actor, actor, List.of(1L), List.of(1L), 1)));
    return new DataflowGraph(
        "links",
        names.stream().map(name -> new Actor(name, List.of(1L), Location.NONE)).toList(),
        fifos);
  }

  /** A consistent cyclo-static chain with a few more channels, closed to a ring if asked. */
  static DataflowGraph random(long seed, int actorCount, boolean ring) {
    var random = new SplittableRandom(seed);
    long[] repetitions = random.longs(actorCount, 1, 4).toArray();
    List<Actor> actors =
        IntStream.range(0, actorCount)
            .mapToObj(
                i ->
                    new Actor(
                        "a" + i,
                        random.longs(1 + random.nextInt(2), 1, 6).boxed().toList(),
                        Location.NONE))
            .toList();
    var fifos = new ArrayList<Fifo>();
    for (int i = 0; i < actorCount + (ring ? 2 : 0); i++) {
      boolean isChain = i < actorCount - 1 || (ring && i < actorCount);
      int from = isChain ? i : random.nextInt(actorCount);
      int to = isChain ? (i + 1) % actorCount : random.nextInt(actorCount);
      long tokens = to > from ? random.nextInt(2) : random.nextInt(14);
      fifos.add(
          fifo(
              from,
              to,
              split(repetitions[to], actors.get(from), random),
              split(repetitions[from], actors.get(to), random),
              tokens));
    }
    for (int actor = 0; actor < actorCount; actor++) {
      List<Long> ones = Collections.nCopies(actors.get(actor).times().size(), 1L);
      fifos.add(fifo(actor, actor, ones, ones, 1 + random.nextInt(ring ? 3 : 1)));
    }
    return new DataflowGraph("random", actors, fifos);
  }

  static long[] repetitions(DataflowGraph graph) {
    return Repetitions.of(graph, new Diagnostics());
  }

  private static List<Long> split(long total, Actor actor, SplittableRandom random) {
    long first = random.nextLong(total + 1);
    return actor.times().size() == 1 ? List.of(total) : List.of(first, total - first);
  }

  private static Fifo fifo(
      int from, int to, List<Long> produced, List<Long> consumed, long tokens) {
    return new Fifo(from + "-" + to, from, to, produced, consumed, tokens, Location.NONE);
  }
}
