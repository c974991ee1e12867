package lidc.sim.limit;

import java.util.List;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * What the calls of a run allow at best. Cycles are sums over the calls, and lower bounds.
 *
 * @param cycles by dependences, and by the words that must pass outside ports
 * @param dependenceCycles by dependences alone
 * @param accessCycles by dependences, and by every access that the kernel makes to any array
 * @param chain the slowest lines of the chains that end the calls
 * @param ports all that were used
 * @param limitingPort the port that sets most of {@code cycles}, unless dependences do
 */
public record Limit(
    Parallelism parallelism,
    long cycles,
    long dependenceCycles,
    long accessCycles,
    List<Link> chain,
    List<Port> ports,
    @Nullable Port limitingPort) {
  /** A source line at which a chain spends at least that many cycles. */
  public record Link(Location location, long cycles) {}

  /**
   * The read port or the write port of an array.
   *
   * @param words the distinct elements that must pass it; none, for an array inside the circuit
   * @param location that of its busiest access
   */
  public record Port(String array, boolean writes, long words, long accesses, Location location) {}
}
