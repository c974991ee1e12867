package lidc.analysis.place;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import lidc.analysis.place.LevelGraph.Edge;
import lidc.analysis.place.LevelGraph.Vertex;
import lidc.analysis.rate.Search;
import lidc.ir.cdfg.Memory;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import org.jspecify.annotations.Nullable;

/**
 * Finds the shortest interval at which a level can be scheduled. That is the interval of the
 * iterations that take the faster arm of each conditional, so that a rare slow arm does not set the
 * size of every buffer.
 */
final class IntervalSearch {
  /** Bounds the work of trying each late arm on time. */
  private static final long MOST_TRIAL_VERTICES = 10_000;

  private static final int TRIES_FOR_EACH_STEP = 4;

  private final LevelGraph graph;
  private final PathTiming timing;
  private final Map<Memory, List<Node>> rivals;
  private final Map<Scope, Long> armCycles = new HashMap<>();
  private List<Vertex> slowest = List.of();
  private @Nullable Schedule fitting;

  IntervalSearch(LevelGraph graph, PathTiming timing, Map<Memory, List<Node>> rivals) {
    this.graph = graph;
    this.timing = timing;
    this.rivals = rivals;
    for (Vertex vertex : graph.vertices) {
      long cycles =
          vertex.loop != null
              ? vertex.loop.busy()
              : vertex.outputs.stream().mapToLong(net -> net.latency).max().orElse(0);
      for (Scope arm = vertex.scope(); arm.kind() == Scope.Kind.ARM; arm = arm.parent()) {
        armCycles.merge(arm, cycles, Long::sum);
      }
    }
  }

  Schedule run(long leastInterval, KnownIntervals known) {
    KnownIntervals.Found found = known.get(graph, leastInterval, () -> search(leastInterval));
    if (fitting != null) {
      return fitting;
    }
    slowest = found.slowest().stream().map(graph.vertices::get).toList();
    var lateness = new HashMap<Edge, Long>();
    found.lateness().forEach((input, cycles) -> lateness.put(input.in(graph), cycles));
    var schedule =
        new Schedule(
            new Plan(graph, found.interval(), lateness, found.roomyEntry(), rivals), timing);
    if (!placeAll(schedule)) {
      throw new IllegalStateException("a level misses the interval that its equal met");
    }
    return schedule;
  }

  private KnownIntervals.Found search(long leastInterval) {
    List<List<Vertex>> recurrences =
        graph.components.stream().filter(component -> component.size() > 1).toList();
    boolean isStatic = graph.scope.control() == Control.STATIC;
    boolean overlaps = graph.scope.overlapsRuns();
    long interval =
        overlaps ? Math.max(leastInterval, graph.reservations.leastInterval()) : Plan.NEVER;
    for (PlacedLoop loop : graph.innerLoops) {
      if (isStatic || loop.scope().parent().equals(graph.scope)) {
        interval = Math.max(interval, loop.busy());
      }
    }
    for (Vertex vertex : graph.vertices) {
      if (vertex.node != null
          && vertex.scope().equals(graph.scope)
          && vertex.node.unit() instanceof Unit.Extern extern) {
        interval = Math.max(interval, extern.interval());
      } else if (vertex.node != null
          && (isStatic || vertex.scope().equals(graph.scope))
          && vertex.node.unit() instanceof Unit.Folded folded) {
        interval = Math.max(interval, folded.pace());
      } else if (vertex.node != null
          && vertex.scope().equals(graph.scope)
          && vertex.node.unit() instanceof Unit.Island island) {
        interval = Math.max(interval, island.interval());
      }
    }
    for (List<Vertex> recurrence : overlaps ? recurrences : List.<List<Vertex>>of()) {
      long needed =
          Search.least(
              interval, tried -> fits(recurrence, tried, 0) || fits(recurrence, tried, Plan.NEVER));
      slowest = needed > interval ? recurrence : slowest;
      interval = needed;
    }
    // A recurrence that fits an interval can, rarely, miss a longer one; or resources may collide.
    for (int tries = 0; ; tries++) {
      Map<Edge, Long> lateness = overlaps && !isStatic ? lateness(recurrences, interval) : Map.of();
      for (boolean roomyEntry : List.of(true, false)) {
        var schedule =
            new Schedule(new Plan(graph, interval, lateness, roomyEntry, rivals), timing);
        if (graph.reservations.allows(interval) && placeAll(schedule)) {
          fitting = schedule;
          var late = new HashMap<KnownIntervals.Input, Long>();
          lateness.forEach((edge, cycles) -> late.put(KnownIntervals.Input.of(edge), cycles));
          return new KnownIntervals.Found(
              interval, late, roomyEntry, slowest.stream().map(vertex -> vertex.id).toList());
        }
      }
      interval = Math.addExact(interval, 1L << (isStatic ? tries / TRIES_FOR_EACH_STEP : tries));
    }
  }

  /** The nodes of the recurrence that set the interval of {@link #run}. */
  Set<Node> slowestRecurrence() {
    return slowest.stream()
        .map(vertex -> vertex.node)
        .filter(Objects::nonNull)
        .collect(Collectors.toSet());
  }

  private boolean placeAll(Schedule schedule) {
    for (List<Vertex> component : graph.components) {
      if (!schedule.place(component)) {
        return false;
      }
      schedule.delayCarries(component);
    }
    return true;
  }

  private Map<Edge, Long> lateness(List<List<Vertex>> recurrences, long interval) {
    var lateness = new HashMap<Edge, Long>();
    for (List<Vertex> recurrence : recurrences) {
      if (!fits(recurrence, interval, 0) && fits(recurrence, interval, Plan.NEVER)) {
        long late =
            Search.least(1, cycles -> cycles >= Plan.NEVER || fits(recurrence, interval, cycles));
        lateness.putAll(fewest(slowArms(recurrence, late), recurrence, interval));
      }
    }
    return lateness;
  }

  /** A late arm stalls the loop whenever it is taken, so one that can be on time shall be. */
  private Map<Edge, Long> fewest(Map<Edge, Long> lateness, List<Vertex> recurrence, long interval) {
    var kept = new LinkedHashMap<>(lateness);
    if (lateness.size() > 1 && (long) lateness.size() * recurrence.size() <= MOST_TRIAL_VERTICES) {
      for (Edge edge :
          lateness.keySet().stream().sorted(Comparator.comparingLong(this::cycles)).toList()) {
        Long late = kept.remove(edge);
        if (!new Schedule(new Plan(graph, interval, kept, false, rivals), timing)
            .place(recurrence)) {
          kept.put(edge, late);
        }
      }
    }
    return kept;
  }

  private boolean fits(List<Vertex> recurrence, long interval, long late) {
    Map<Edge, Long> lateness =
        late == 0 || graph.scope.control() != Control.ELASTIC
            ? Map.of()
            : slowArms(recurrence, late);
    return (late == 0 || !lateness.isEmpty())
        && new Schedule(new Plan(graph, interval, lateness, false, rivals), timing)
            .place(recurrence);
  }

  private Map<Edge, Long> slowArms(List<Vertex> recurrence, long late) {
    var lateness = new LinkedHashMap<Edge, Long>();
    for (Vertex vertex : recurrence) {
      if (vertex.node != null && vertex.node.unit() instanceof Unit.Merge) {
        Edge ifTrue = vertex.inputs.get(1);
        Edge ifFalse = vertex.inputs.get(2);
        if (cycles(ifTrue) != cycles(ifFalse)) {
          lateness.put(cycles(ifTrue) > cycles(ifFalse) ? ifTrue : ifFalse, late);
        }
      }
    }
    return lateness;
  }

  private long cycles(Edge fromArm) {
    Scope arm = fromArm.channel().scope();
    return fromArm.net == null
        ? 0
        : arm.isLate() ? Long.MAX_VALUE : armCycles.getOrDefault(arm, 0L);
  }
}
