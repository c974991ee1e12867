package lidc.analysis.dataflow;

import java.nio.LongBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.dataflow.DataflowGraph.Fifo;

/** Fires every actor as soon as it can, until the whole state of the graph repeats. */
public final class SelfTimedRun {
  /** A firing that is under way. */
  private record Firing(long end, int phase) {}

  /** The most numbers that all remembered states and firings may take. */
  private static final long MOST_WORK = 30_000_000;

  private final DataflowGraph graph;
  private final List<List<Integer>> inputs = new ArrayList<>();
  private final List<List<Integer>> outputs = new ArrayList<>();
  private final List<ArrayDeque<Firing>> running = new ArrayList<>();
  private final List<List<Long>> starts = new ArrayList<>();

  /** For each channel, the firings of its producer whose tokens have not arrived, oldest first. */
  private final List<ArrayDeque<Firing>> arriving = new ArrayList<>();

  private final long[] tokens;
  private final long[] claimed;
  private final long[] peaks;
  private long now;
  private long work;

  private SelfTimedRun(DataflowGraph graph) {
    this.graph = graph;
    for (int actor = 0; actor < graph.actors().size(); actor++) {
      inputs.add(new ArrayList<>());
      outputs.add(new ArrayList<>());
      running.add(new ArrayDeque<>());
      starts.add(new ArrayList<>());
    }
    for (Fifo fifo : graph.fifos()) {
      inputs.get(fifo.to()).add(arriving.size());
      outputs.get(fifo.from()).add(arriving.size());
      arriving.add(new ArrayDeque<>());
    }
    tokens = graph.fifos().stream().mapToLong(Fifo::tokens).toArray();
    claimed = tokens.clone();
    peaks = tokens.clone();
  }

  /** The schedule of a live graph; nothing if no state repeats within a bounded amount of work. */
  public static Optional<PeriodicSchedule> of(DataflowGraph graph) {
    return new SelfTimedRun(graph).run();
  }

  private Optional<PeriodicSchedule> run() {
    var seen = new HashMap<LongBuffer, Long>();
    while (work < MOST_WORK) {
      endFirings();
      Long before = seen.putIfAbsent(state(), now);
      if (before != null) {
        return Optional.of(
            new PeriodicSchedule(
                before, now - before, starts, Arrays.stream(peaks).boxed().toList()));
      }
      // A firing that takes no time enables others at once.
      while (startFirings()) {
        endFirings();
      }
      OptionalLong next =
          Stream.concat(running.stream(), arriving.stream())
              .filter(queue -> !queue.isEmpty())
              .mapToLong(queue -> queue.element().end())
              .min();
      if (next.isEmpty()) {
        break;
      }
      now = next.getAsLong();
    }
    return Optional.empty();
  }

  private boolean startFirings() {
    boolean started = false;
    for (int actor = 0; actor < starts.size(); actor++) {
      while (work < MOST_WORK && canStart(actor)) {
        start(actor);
        started = true;
      }
    }
    return started;
  }

  private boolean canStart(int actor) {
    return inputs.get(actor).stream()
        .allMatch(fifo -> tokens[fifo] >= graph.fifos().get(fifo).consumed().get(phase(actor)));
  }

  private void start(int actor) {
    var firing =
        new Firing(now + graph.actors().get(actor).times().get(phase(actor)), phase(actor));
    inputs
        .get(actor)
        .forEach(fifo -> tokens[fifo] -= graph.fifos().get(fifo).consumed().get(firing.phase()));
    for (int fifo : outputs.get(actor)) {
      long produced = graph.fifos().get(fifo).produced().get(firing.phase());
      claimed[fifo] += produced;
      peaks[fifo] = Math.max(peaks[fifo], claimed[fifo]);
      if (produced > 0) {
        arriving.get(fifo).add(firing);
      }
    }
    running.get(actor).add(firing);
    starts.get(actor).add(now);
    work += 4 + outputs.get(actor).size();
  }

  private void endFirings() {
    for (int fifo = 0; fifo < tokens.length; fifo++) {
      while (hasEnded(arriving.get(fifo))) {
        tokens[fifo] += graph.fifos().get(fifo).produced().get(arriving.get(fifo).remove().phase());
      }
    }
    for (int actor = 0; actor < running.size(); actor++) {
      while (hasEnded(running.get(actor))) {
        int phase = running.get(actor).remove().phase();
        inputs
            .get(actor)
            .forEach(fifo -> claimed[fifo] -= graph.fifos().get(fifo).consumed().get(phase));
      }
    }
  }

  private boolean hasEnded(Deque<Firing> firings) {
    return !firings.isEmpty() && firings.element().end() <= now;
  }

  /** All that the future depends on. The phases of running firings follow from their number. */
  private LongBuffer state() {
    LongStream.Builder state = LongStream.builder();
    Arrays.stream(tokens).forEach(state);
    for (int actor = 0; actor < running.size(); actor++) {
      state.add(phase(actor)).add(running.get(actor).size());
      running.get(actor).forEach(firing -> state.add(Math.max(0, firing.end() - now)));
    }
    long[] numbers = state.build().toArray();
    work += numbers.length;
    return LongBuffer.wrap(numbers);
  }

  private int phase(int actor) {
    return starts.get(actor).size() % graph.actors().get(actor).times().size();
  }
}
