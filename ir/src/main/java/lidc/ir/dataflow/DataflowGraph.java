package lidc.ir.dataflow;

import java.util.List;
import java.util.stream.Stream;
import lidc.ir.source.Location;

/**
 * Actors that fire as soon as they have their tokens. A firing takes its inputs when it starts and
 * gives its outputs when it ends, in order; an actor may overlap with itself unless a self-loop
 * forbids it. Actors go through their phases in turn, and channels are unbounded.
 */
public record DataflowGraph(String name, List<Actor> actors, List<Fifo> fifos) {
  /** An actor with the duration of each of its phases. */
  public record Actor(String name, List<Long> times, Location location) {}

  /** A channel between two actors, given by their positions, with the tokens of each phase. */
  public record Fifo(
      String name,
      int from,
      int to,
      List<Long> produced,
      List<Long> consumed,
      long tokens,
      Location location) {
    public boolean isSelfLoop() {
      return from == to;
    }

    /** The tokens of one round through the producer's phases. */
    public long totalProduced() {
      return total(produced);
    }

    public long totalConsumed() {
      return total(consumed);
    }

    /** The channel of free slots that bounds this one: claimed at a start, and freed at an end. */
    public Fifo boundedTo(long slots) {
      return new Fifo(name, to, from, consumed, produced, slots - tokens, location);
    }

    private static long total(List<Long> rates) {
      long sum = 0;
      for (long rate : rates) {
        sum = Math.addExact(sum, rate);
      }
      return sum;
    }
  }

  public DataflowGraph {
    actors = List.copyOf(actors);
    fifos = List.copyOf(fifos);
  }

  /** This graph with more channels after its own. */
  public DataflowGraph with(List<Fifo> more) {
    return new DataflowGraph(name, actors, Stream.concat(fifos.stream(), more.stream()).toList());
  }
}
