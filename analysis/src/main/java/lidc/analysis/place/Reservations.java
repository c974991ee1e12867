package lidc.analysis.place;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Function;
import lidc.analysis.place.LevelGraph.Vertex;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Resource;

/**
 * The cycles in which the vertices of a static loop use its ports and shared operators. No two may
 * use one in the same cycle modulo the interval, except that the arms of a conditional may in the
 * very same cycle. An inner loop takes a resource from its first use to its last.
 */
final class Reservations {
  /** Cycles from {@code first} to {@code last}, counted from the start of a vertex. */
  record Span(long first, long last) {
    long length() {
      return last - first + 1;
    }

    Span later(long cycles) {
      return new Span(first + cycles, last + cycles);
    }

    Span with(Span other) {
      return new Span(Math.min(first, other.first), Math.max(last, other.last));
    }
  }

  private final LevelGraph graph;
  private final Map<Resource, List<Vertex>> users = new LinkedHashMap<>();

  Reservations(LevelGraph graph) {
    this.graph = graph;
    for (Vertex vertex :
        graph.scope.control() == Control.STATIC ? graph.vertices : List.<Vertex>of()) {
      spansOf(vertex)
          .keySet()
          .forEach(
              resource -> users.computeIfAbsent(resource, unused -> new ArrayList<>()).add(vertex));
    }
  }

  static Map<Resource, Span> spansOf(Vertex vertex) {
    return vertex.node == null
        ? requireNonNull(vertex.loop).uses()
        : Resource.of(vertex.node.unit())
            .map(resource -> Map.of(resource, new Span(0, 0)))
            .orElse(Map.of());
  }

  /** Whether moving a vertex could make it meet another. */
  boolean binds(Vertex vertex) {
    return !users.isEmpty()
        && spansOf(vertex).keySet().stream().anyMatch(resource -> usersOf(resource).size() > 1);
  }

  /** The least interval that the busiest resource allows. */
  long leastInterval() {
    return users.keySet().stream().mapToLong(this::load).max().orElse(1);
  }

  /** The units of the busiest resource. */
  List<Node> busiest() {
    return users.keySet().stream()
        .max(Comparator.comparingLong(this::load))
        .map(
            resource ->
                usersOf(resource).stream()
                    .map(vertex -> vertex.node)
                    .filter(Objects::nonNull)
                    .toList())
        .orElse(List.of());
  }

  /** Whether the runs of each inner loop, if they overlap, keep to its own modulo schedule. */
  boolean allows(long interval) {
    return users.isEmpty()
        || graph.innerLoops.stream()
            .allMatch(
                loop ->
                    interval % loop.scope().interval() == 0
                        || loop.uses().values().stream()
                            .allMatch(span -> span.length() <= interval));
  }

  /** The first cycle from {@code cycle} on in which a vertex meets none that has its own. */
  OptionalLong firstFree(
      Vertex vertex, long cycle, long interval, Function<Vertex, OptionalLong> cycles) {
    long tried = cycle;
    while (tried <= cycle + interval) {
      long delay = binds(vertex) ? delay(vertex, tried, interval, cycles) : 0;
      if (delay == 0) {
        return OptionalLong.of(tried);
      }
      tried += delay;
    }
    return OptionalLong.empty();
  }

  private long delay(
      Vertex vertex, long cycle, long interval, Function<Vertex, OptionalLong> cycles) {
    for (Map.Entry<Resource, Span> use : spansOf(vertex).entrySet()) {
      Span own = use.getValue().later(cycle);
      for (Vertex rival : usersOf(use.getKey())) {
        OptionalLong start = rival.equals(vertex) ? OptionalLong.empty() : cycles.apply(rival);
        if (start.isEmpty()) {
          continue;
        }
        Span taken = requireNonNull(spansOf(rival).get(use.getKey())).later(start.getAsLong());
        if (own.length() == 1 && own.equals(taken) && vertex.scope().excludes(rival.scope())) {
          continue;
        }
        long sinceTaken = Math.floorMod(own.first() - taken.first(), interval);
        if (sinceTaken < taken.length()) {
          return taken.length() - sinceTaken;
        } else if (sinceTaken + own.length() > interval) {
          return interval - sinceTaken + taken.length();
        }
      }
    }
    return 0;
  }

  private long load(Resource resource) {
    List<Vertex> all = usersOf(resource);
    return all.size() == 1
        ? 1
        : all.stream()
            .mapToLong(
                vertex ->
                    isBesideEarlier(vertex, all)
                        ? 0
                        : requireNonNull(spansOf(vertex).get(resource)).length())
            .sum();
  }

  /** Whether a unit might share its cycle with one in another arm; that keeps the load a bound. */
  private static boolean isBesideEarlier(Vertex vertex, List<Vertex> all) {
    return vertex.node != null
        && all.stream()
            .anyMatch(other -> other.id < vertex.id && other.scope().excludes(vertex.scope()));
  }

  private List<Vertex> usersOf(Resource resource) {
    return users.getOrDefault(resource, List.of());
  }
}
