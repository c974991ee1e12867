package lidc.analysis.loop;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import lidc.analysis.dataflow.PeriodicSchedule;
import lidc.analysis.rate.LoopRate;
import lidc.analysis.rate.Offsets;
import lidc.analysis.rate.PlannedRate;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import lidc.ir.marked.LoopGraph;

/** An innermost loop of a placed circuit, with its rate and its marked graph. */
public record InnerLoop(LoopRate rate, PlannedRate plan, List<Node> nodes, LoopGraph events) {
  public static InnerLoop of(LoopRate rate, PlannedRate plan, List<Node> nodes) {
    return new InnerLoop(rate, plan, nodes, LoopGraph.withEvents(nodes));
  }

  /** The units that compute or take time, rather than steer, copy or store tokens. */
  public List<Node> workers() {
    return nodes.stream().filter(InnerLoop::works).toList();
  }

  public List<Node> buffers() {
    return nodes.stream().filter(node -> node.unit() instanceof Unit.Buffer).toList();
  }

  /**
   * For each channel inside the loop, how many relay stations it alone can gain before the interval
   * grows; nothing if any number can. They bring their own slots, so the cycles that return through
   * the channel's own transfer do not bind.
   */
  public Map<Channel, OptionalLong> slack() {
    if (isStatic()) {
      return new FixedCycles(workers(), rate.loop().interval()).slack();
    }
    var offsets = new Offsets(events.graph(), rate.interval());
    var slack = new LinkedHashMap<Channel, OptionalLong>();
    for (Node node : nodes) {
      for (Channel channel : node.outputs()) {
        if (events.has(channel) && channel.scope().level().equals(rate.loop())) {
          slack.put(channel, offsets.slackThrough(events.offer(channel), events.take(channel)));
        }
      }
    }
    return slack;
  }

  /**
   * The starts of the {@link #workers} and the peaks of the {@link #buffers}, from the cycle in
   * which all initial values arrive; nothing if the period is too long to follow.
   */
  public Optional<PeriodicSchedule> schedule() {
    if (isStatic()) {
      return Optional.of(new FixedCycles(workers(), rate.loop().interval()).schedule());
    }
    var starters = new BitSet();
    for (Node node : nodes) {
      if (node.inputs().stream().anyMatch(input -> !input.isConstant() && !events.has(input))) {
        node.outputs().forEach(output -> starters.set(events.offer(output)));
      }
    }
    return EarliestTimes.of(events.graph(), starters).map(this::schedule);
  }

  private PeriodicSchedule schedule(EarliestTimes times) {
    List<Integer> firings = workers().stream().map(this::firing).toList();
    long startUp = firings.stream().mapToLong(times::startUp).max().orElse(0);
    return new PeriodicSchedule(
        startUp,
        times.period(),
        firings.stream().map(event -> before(startUp + times.period(), event, times)).toList(),
        buffers().stream().map(buffer -> peak(buffer, times)).toList());
  }

  private boolean isStatic() {
    return rate.loop().control() == Control.STATIC;
  }

  /** A unit fires when it takes its operands. */
  private int firing(Node node) {
    return events.take(node.inputs().stream().filter(events::has).findFirst().orElseThrow());
  }

  private static List<Long> before(long end, int event, EarliestTimes times) {
    return IntStream.iterate(0, n -> n + 1)
        .mapToObj(n -> times.timeOf(event, n))
        .takeWhile(time -> time < end)
        .filter(time -> time >= 0)
        .toList();
  }

  /** The most tokens that a buffer holds at a clock edge. */
  private long peak(Node buffer, EarliestTimes times) {
    int in = events.take(buffer.input(0));
    int out = events.take(buffer.output(0));
    long peak = 0;
    int left = 0;
    for (int n = 0; left <= times.rounds(); n++) {
      while (times.timeOf(out, left) <= times.timeOf(in, n)) {
        left++;
      }
      peak = Math.max(peak, n + 1L - left);
    }
    return peak;
  }

  private static boolean works(Node node) {
    Unit unit = node.unit();
    if (unit instanceof Unit.Operator operator) {
      return !operator.computation().isWiring();
    }
    return !(unit instanceof Unit.Buffer || unit instanceof Unit.Line)
        && node.outputs().stream().anyMatch(output -> unit.latency(output.index()) > 0);
  }
}
