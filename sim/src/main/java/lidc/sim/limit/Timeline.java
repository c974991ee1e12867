package lidc.sim.limit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lidc.ir.source.Location;

/**
 * The clock of an ideal circuit, and the chain that the end of the running call waits for. A time
 * is a cycle, of which start takes the first, and the picoseconds of logic passed within it.
 */
final class Timeline {
  private final long span;
  private final List<Location> lines = new ArrayList<>();
  private final Map<String, Integer> lineNumbers = new HashMap<>();
  private final Map<Integer, Long> shares = new TreeMap<>();
  private Chain awaited = Chain.EMPTY;

  Timeline(int logicTime) {
    span = Math.max(0, logicTime) + 1L;
  }

  /** The number by which chains know a source line. */
  int lineOf(Location location) {
    return lineNumbers.computeIfAbsent(
        location.file() + ":" + location.line(),
        unused -> {
          lines.add(location);
          return lines.size() - 1;
        });
  }

  /** Logic joins the cycle of its operand if it fits there, and else has the next one. */
  long afterLogic(long time, int delay) {
    long fitted = Math.min(delay, span - 1);
    return time % span + fitted < span ? time + fitted : afterStages(time, 1) + fitted;
  }

  long afterStages(long time, int stages) {
    return (time / span + stages) * span;
  }

  /** No port can answer start within its cycle. */
  long afterRead(long time, int latency) {
    return afterStages(Math.max(time, span), latency);
  }

  void await(Arrival needed) {
    awaited = awaited.orLater(needed.sure());
  }

  /** Ends a call, and gives its cycles, those of start and of done among them. */
  long endCall() {
    long cycles = Math.max(1, awaited.time / span) + 1;
    awaited.forEachShare((line, share) -> shares.merge(line, share, Long::sum));
    awaited = Chain.EMPTY;
    return cycles;
  }

  /** The lines that took a cycle or more of all calls' chains, the slowest first. */
  List<Limit.Link> links() {
    return shares.entrySet().stream()
        .map(share -> new Limit.Link(lines.get(share.getKey()), share.getValue() / span))
        .filter(link -> link.cycles() > 0)
        .sorted(Comparator.comparingLong(Limit.Link::cycles).reversed())
        .toList();
  }
}
