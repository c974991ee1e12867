package lidc.analysis.dataflow;

import java.util.List;
import lidc.analysis.rate.Search;

/**
 * When each actor starts: a start-up, and then one period for ever.
 *
 * @param starts for each actor, the time of every firing up to the end of the first period
 * @param peaks for each channel, the most slots that it ever takes
 */
public record PeriodicSchedule(
    long startUp, long period, List<List<Long>> starts, List<Long> peaks) {
  /** How often an actor fires in one period. */
  public long firings(int actor) {
    return starts.get(actor).stream().filter(time -> time >= startUp).count();
  }

  /** How often an actor starts before a cycle, which may lie in any period. */
  public long startsBefore(int actor, long cycle) {
    long periods = Math.max(0, cycle - startUp) / period;
    long perPeriod = listedBefore(actor, startUp + period) - listedBefore(actor, startUp);
    return listedBefore(actor, cycle - periods * period) + periods * perPeriod;
  }

  private long listedBefore(int actor, long cycle) {
    List<Long> times = starts.get(actor);
    return Search.least(0, count -> count >= times.size() || times.get((int) count) >= cycle);
  }

  /**
   * An actor's word {@code u(v)}. Each digit counts one cycle's firings; ten or more are in
   * brackets.
   */
  public String word(int actor) {
    long[] counts = new long[Math.toIntExact(startUp + period)];
    starts.get(actor).forEach(time -> counts[time.intValue()]++);
    var word = new StringBuilder();
    for (int cycle = 0; cycle < counts.length; cycle++) {
      word.append(cycle == startUp ? "(" : "")
          .append(counts[cycle] < 10 ? Long.toString(counts[cycle]) : "[" + counts[cycle] + "]");
    }
    return word.append(')').toString();
  }
}
