package lidc.analysis.dataflow;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Set;
import lidc.analysis.rate.LoopRate;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.dataflow.DataflowGraph.Fifo;

/**
 * Says what kind of cycle limits a graph. A file bounds a channel by a later one that mirrors it,
 * and holds its free slots. Such a pair alone is also a plain feedback loop, and counts as one.
 */
public final class GraphLimit {
  /** All that a channel has in common with the mirror of its mirror. */
  private record Shape(int from, int to, List<Long> produced, List<Long> consumed) {
    static Shape of(Fifo fifo) {
      return new Shape(fifo.from(), fifo.to(), fifo.produced(), fifo.consumed());
    }

    Shape mirror() {
      return new Shape(to, from, consumed, produced);
    }
  }

  private GraphLimit() {}

  /** The kind of a critical cycle, given by the positions of its channels. */
  public static LoopRate.Limit of(DataflowGraph graph, List<Integer> cycle) {
    List<Fifo> links =
        cycle.stream().map(graph.fifos()::get).filter(fifo -> !fifo.isSelfLoop()).toList();
    if (links.isEmpty()) {
      return cycle.isEmpty() ? LoopRate.Limit.NONE : LoopRate.Limit.SLOW_UNIT;
    }
    boolean isPair =
        links.size() == 2 && Shape.of(links.get(0)).mirror().equals(Shape.of(links.get(1)));
    return !isPair && holdsFreeSlots(graph, Set.copyOf(cycle))
        ? LoopRate.Limit.BACK_PRESSURE
        : LoopRate.Limit.RECURRENCE;
  }

  private static boolean holdsFreeSlots(DataflowGraph graph, Set<Integer> cycle) {
    var onCycle = new BitSet();
    cycle.forEach(fifo -> onCycle.set(graph.fifos().get(fifo).from()));
    var unmatched = new HashMap<Shape, Integer>();
    for (int i = 0; i < graph.fifos().size(); i++) {
      Fifo fifo = graph.fifos().get(i);
      if (fifo.isSelfLoop() || !onCycle.get(fifo.from()) || !onCycle.get(fifo.to())) {
        continue;
      }
      Shape shape = Shape.of(fifo);
      boolean isMirror = unmatched.getOrDefault(shape.mirror(), 0) > 0;
      if (isMirror && cycle.contains(i)) {
        return true;
      }
      unmatched.merge(isMirror ? shape.mirror() : shape, isMirror ? -1 : 1, Integer::sum);
    }
    return false;
  }
}
