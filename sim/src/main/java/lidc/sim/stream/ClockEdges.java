package lidc.sim.stream;

import java.util.List;
import lidc.ir.system.Clock;

/** The instants at which one or more clocks rise, in order. */
final class ClockEdges {
  private final List<Clock> clocks;
  private final long[] next;
  private long now = -1;

  ClockEdges(List<Clock> clocks) {
    this.clocks = clocks;
    next = clocks.stream().mapToLong(Clock::phase).toArray();
  }

  void advance() {
    long soonest = Long.MAX_VALUE;
    for (int i = 0; i < next.length; i++) {
      next[i] += rises(i) ? clocks.get(i).period() : 0;
      soonest = Math.min(soonest, next[i]);
    }
    now = soonest;
  }

  boolean rises(int clock) {
    return next[clock] == now;
  }

  /** In picoseconds. */
  long now() {
    return now;
  }
}
