package lidc.analysis.dataflow;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.dataflow.DataflowGraph.Fifo;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import org.apache.commons.math3.fraction.BigFraction;

/** Solves the balance equations: how often each actor goes through its phases in one iteration. */
public final class Repetitions {
  private final DataflowGraph graph;
  private final Diagnostics diagnostics;
  private final List<List<Fifo>> touching = new ArrayList<>();
  private final Map<Integer, BigFraction> relative = new HashMap<>();
  private final Map<Integer, Fifo> reachedBy = new HashMap<>();
  private final long[] counts;

  private Repetitions(DataflowGraph graph, Diagnostics diagnostics) {
    this.graph = graph;
    this.diagnostics = diagnostics;
    counts = new long[graph.actors().size()];
    graph.actors().forEach(actor -> touching.add(new ArrayList<>()));
    for (Fifo fifo : graph.fifos()) {
      touching.get(fifo.from()).add(fifo);
      touching.get(fifo.to()).add(fifo);
    }
  }

  /** The least solution for each connected part, or a rejection that names the channels at odds. */
  public static long[] of(DataflowGraph graph, Diagnostics diagnostics) {
    if (graph.fifos().stream().allMatch(fifo -> fifo.totalProduced() == fifo.totalConsumed())) {
      return graph.actors().stream().mapToLong(actor -> 1).toArray();
    }
    var repetitions = new Repetitions(graph, diagnostics);
    for (int actor = 0; actor < repetitions.counts.length; actor++) {
      if (!repetitions.relative.containsKey(actor)) {
        repetitions.scale(repetitions.spreadFrom(actor));
      }
    }
    return repetitions.counts;
  }

  private List<Integer> spreadFrom(int root) {
    var part = new ArrayList<>(List.of(root));
    relative.put(root, BigFraction.ONE);
    for (int next = 0; next < part.size(); next++) {
      int actor = part.get(next);
      for (Fifo fifo : touching.get(actor)) {
        boolean produces = fifo.from() == actor;
        int other = produces ? fifo.to() : fifo.from();
        BigFraction needed =
            scaled(
                relativeOf(actor),
                produces ? fifo.totalProduced() : fifo.totalConsumed(),
                produces ? fifo.totalConsumed() : fifo.totalProduced());
        BigFraction known = relative.putIfAbsent(other, needed);
        if (known == null) {
          reachedBy.put(other, fifo);
          part.add(other);
        } else if (!known.equals(needed)) {
          throw diagnostics.fatal(disagreement(fifo));
        }
      }
    }
    return part;
  }

  private static BigFraction scaled(BigFraction value, long times, long over) {
    return times == over ? value : value.multiply(times).divide(over);
  }

  private void scale(List<Integer> part) {
    BigInteger common =
        part.stream()
            .map(actor -> relativeOf(actor).getDenominator())
            .distinct()
            .reduce(BigInteger.ONE, (a, b) -> a.divide(a.gcd(b)).multiply(b));
    for (int actor : part) {
      BigFraction count = relativeOf(actor);
      counts[actor] =
          common.divide(count.getDenominator()).multiply(count.getNumerator()).longValueExact();
    }
  }

  /** The channel closes a cycle with the paths by which its two ends were reached. */
  private Diagnostic disagreement(Fifo fifo) {
    Set<Fifo> fromSide = pathTo(fifo.from());
    Set<Fifo> toSide = pathTo(fifo.to());
    Diagnostic error =
        Diagnostic.error(
            fifo.location(),
            "the rates are inconsistent: " + describe(fifo) + ", so its tokens run out or pile up");
    for (Fifo other : Stream.concat(fromSide.stream(), toSide.stream()).toList()) {
      if (fromSide.contains(other) != toSide.contains(other)) {
        error = error.withNote(other.location(), "that disagrees with this: " + describe(other));
      }
    }
    return error;
  }

  private Set<Fifo> pathTo(int actor) {
    var path = new LinkedHashSet<Fifo>();
    int at = actor;
    for (Fifo step = reachedBy.get(at); step != null; step = reachedBy.get(at)) {
      path.add(step);
      at = step.from() == at ? step.to() : step.from();
    }
    return path;
  }

  private String describe(Fifo fifo) {
    return "on '"
        + fifo.name()
        + "', '"
        + graph.actors().get(fifo.from()).name()
        + "' gives "
        + fifo.totalProduced()
        + " and '"
        + graph.actors().get(fifo.to()).name()
        + "' takes "
        + fifo.totalConsumed();
  }

  private BigFraction relativeOf(int actor) {
    return requireNonNull(relative.get(actor));
  }
}
