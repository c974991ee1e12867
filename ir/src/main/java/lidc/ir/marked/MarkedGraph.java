package lidc.ir.marked;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * Events, numbered from 0, and the edges that order their occurrences. Back-pressure is an edge
 * against the flow of data, whose tokens are free slots.
 *
 * @param <C> what an edge stands for, in reports
 */
public final class MarkedGraph<C> {
  /**
   * Occurrence n of {@code to} comes at least {@code delay} cycles after occurrence n - {@code
   * tokens} of {@code from}. An edge may hold fewer than no tokens; a live cycle may not.
   */
  public record Edge<C>(int from, int to, long delay, long tokens, boolean backPressure, C cause) {
    public Edge<C> with(long newDelay, long newTokens) {
      return new Edge<>(from, to, newDelay, newTokens, backPressure, cause);
    }
  }

  private final List<Edge<C>> edges = new ArrayList<>();
  private int events;

  public int addEvent() {
    return events++;
  }

  public void addEdge(int from, int to, long delay, long tokens, C cause) {
    edges.add(new Edge<>(from, to, delay, tokens, false, cause));
  }

  public void addBackPressure(int from, int to, long delay, long tokens, C cause) {
    edges.add(new Edge<>(from, to, delay, tokens, true, cause));
  }

  public int events() {
    return events;
  }

  public List<Edge<C>> edges() {
    return Collections.unmodifiableList(edges);
  }

  /** The same events with each edge replaced. */
  public MarkedGraph<C> changing(UnaryOperator<Edge<C>> change) {
    var changed = new MarkedGraph<C>();
    changed.events = events;
    edges.stream().map(change).forEach(changed.edges::add);
    return changed;
  }

  /** The same events with only some of the edges. */
  public MarkedGraph<C> keeping(Predicate<Edge<C>> wanted) {
    var part = new MarkedGraph<C>();
    part.events = events;
    edges.stream().filter(wanted).forEach(part.edges::add);
    return part;
  }
}
