package lidc.analysis.rate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import lidc.ir.marked.MarkedGraph;

/**
 * Howard's algorithm for the greatest cycle ratio, in exact integers. Each event follows one edge,
 * and so ends in one cycle. It changes to an edge that ends in a slower cycle, or that gathers more
 * delay on its way to an equally slow one, until no event can.
 */
final class PolicyIteration<C> {
  private static final int NONE = -1;

  private final List<MarkedGraph.Edge<C>> edges;
  // The ends and weights of the edges, which every round reads in order.
  private final int[] from;
  private final int[] to;
  private final long[] edgeDelays;
  private final long[] edgeTokens;

  private final List<CriticalCycle<C>> basins = new ArrayList<>();
  private final int[] policy;
  private final int[] basinOf;
  private final int[] path;

  // An event's bias is the delay on its way to its cycle, less the ratio times the tokens there.
  private final long[] delays;
  private final long[] tokens;

  PolicyIteration(MarkedGraph<C> graph) {
    edges = edgesTowardCycles(graph);
    from = edges.stream().mapToInt(MarkedGraph.Edge::from).toArray();
    to = edges.stream().mapToInt(MarkedGraph.Edge::to).toArray();
    edgeDelays = edges.stream().mapToLong(MarkedGraph.Edge::delay).toArray();
    edgeTokens = edges.stream().mapToLong(MarkedGraph.Edge::tokens).toArray();
    path = new int[graph.events()];
    policy = new int[graph.events()];
    basinOf = new int[graph.events()];
    delays = new long[graph.events()];
    tokens = new long[graph.events()];
    Arrays.fill(policy, NONE);
    for (int i = 0; i < edges.size(); i++) {
      policy[from[i]] = i;
    }
  }

  Optional<CriticalCycle<C>> solve() {
    do {
      Optional<CriticalCycle<C>> dead = evaluate();
      if (dead.isPresent()) {
        return dead;
      }
    } while (improveRatios() || improveBiases());
    return basins.stream().max(PolicyIteration::compareRatios);
  }

  private static <C> List<MarkedGraph.Edge<C>> edgesTowardCycles(MarkedGraph<C> graph) {
    int[] exits = new int[graph.events()];
    graph.edges().forEach(edge -> exits[edge.from()]++);
    if (Arrays.stream(exits).allMatch(count -> count > 0)) {
      return graph.edges();
    }
    var entering = new HashMap<Integer, List<Integer>>();
    for (MarkedGraph.Edge<C> edge : graph.edges()) {
      entering.computeIfAbsent(edge.to(), event -> new ArrayList<>()).add(edge.from());
    }
    var deadEnds =
        new ArrayDeque<>(
            IntStream.range(0, exits.length).filter(event -> exits[event] == 0).boxed().toList());
    while (!deadEnds.isEmpty()) {
      for (int source : entering.getOrDefault(deadEnds.remove(), List.of())) {
        if (--exits[source] == 0) {
          deadEnds.add(source);
        }
      }
    }
    return graph.edges().stream().filter(edge -> exits[edge.to()] > 0).toList();
  }

  /** Gives each event its basin and bias, unless the policy has a dead cycle, which it returns. */
  private Optional<CriticalCycle<C>> evaluate() {
    basins.clear();
    Arrays.fill(basinOf, NONE);
    var walked = new BitSet();
    for (int start = 0; start < policy.length; start++) {
      if (policy[start] == NONE) {
        continue;
      }
      int at = start;
      while (!walked.get(at)) {
        walked.set(at);
        at = next(at);
      }
      if (basinOf[at] == NONE) {
        CriticalCycle<C> cycle = cycleThrough(at);
        if (cycle.isDead()) {
          return Optional.of(cycle);
        }
        addBasin(cycle);
      }
      propagateFrom(start);
    }
    return Optional.empty();
  }

  private CriticalCycle<C> cycleThrough(int event) {
    var cycle = new ArrayList<MarkedGraph.Edge<C>>();
    int at = event;
    do {
      cycle.add(edges.get(policy[at]));
      at = next(at);
    } while (at != event);
    return CriticalCycle.along(cycle);
  }

  // The least event anchors the biases, so a cycle that the policy keeps also keeps its values.
  private void addBasin(CriticalCycle<C> cycle) {
    int anchor = cycle.edges().stream().mapToInt(MarkedGraph.Edge::from).min().orElseThrow();

    basinOf[anchor] = basins.size();
    delays[anchor] = 0;
    tokens[anchor] = 0;
    basins.add(cycle);
    propagateFrom(next(anchor));
  }

  private void propagateFrom(int start) {
    int length = 0;
    for (int at = start; basinOf[at] == NONE; at = next(at)) {
      path[length++] = at;
    }
    while (length > 0) {
      int at = path[--length];
      basinOf[at] = basinOf[next(at)];
      delays[at] = delayAlong(policy[at]);
      tokens[at] = tokensAlong(policy[at]);
    }
  }

  private boolean improveRatios() {
    boolean improved = false;
    for (int i = 0; i < from.length; i++) {
      if (compareBasins(to[i], next(from[i])) > 0) {
        policy[from[i]] = i;
        improved = true;
      }
    }
    return improved;
  }

  private boolean improveBiases() {
    boolean improved = false;
    for (int i = 0; i < from.length; i++) {
      if (compareBasins(to[i], from[i]) == 0 && hasMoreBias(i, policy[from[i]])) {
        policy[from[i]] = i;
        improved = true;
      }
    }
    return improved;
  }

  private int compareBasins(int event, int other) {
    return basinOf[event] == basinOf[other] ? 0 : compareRatios(basin(event), basin(other));
  }

  private boolean hasMoreBias(int edge, int other) {
    CriticalCycle<C> cycle = basin(to[edge]);
    long moreDelay = Math.subtractExact(delayAlong(edge), delayAlong(other));
    long moreTokens = Math.subtractExact(tokensAlong(edge), tokensAlong(other));
    return compareProducts(moreDelay, cycle.tokens(), moreTokens, cycle.delay()) > 0;
  }

  private long delayAlong(int edge) {
    return Math.addExact(delays[to[edge]], edgeDelays[edge]);
  }

  private long tokensAlong(int edge) {
    return Math.addExact(tokens[to[edge]], edgeTokens[edge]);
  }

  private static int compareRatios(CriticalCycle<?> one, CriticalCycle<?> other) {
    return compareProducts(one.delay(), other.tokens(), other.delay(), one.tokens());
  }

  /** Compares a times b with c times d, in 128 bits. */
  private static int compareProducts(long a, long b, long c, long d) {
    int high = Long.compare(Math.multiplyHigh(a, b), Math.multiplyHigh(c, d));
    return high != 0 ? high : Long.compareUnsigned(a * b, c * d);
  }

  private int next(int event) {
    return to[policy[event]];
  }

  private CriticalCycle<C> basin(int event) {
    return basins.get(basinOf[event]);
  }
}
