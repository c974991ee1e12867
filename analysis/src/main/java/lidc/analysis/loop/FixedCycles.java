package lidc.analysis.loop;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import lidc.analysis.dataflow.PeriodicSchedule;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;

/** The schedule and the slack of a static loop, read off the cycles that its units have. */
record FixedCycles(List<Node> workers, int interval) {
  PeriodicSchedule schedule() {
    long last = workers.stream().mapToLong(Node::cycle).max().orElse(0);
    long startUp = Math.max(0, last + 1 - interval);
    return new PeriodicSchedule(
        startUp,
        interval,
        workers.stream().map(node -> starts(node, startUp + interval)).toList(),
        List.of());
  }

  /** For each result, the cycles that it waits for its first use; nothing if it has none. */
  Map<Channel, OptionalLong> slack() {
    var slack = new LinkedHashMap<Channel, OptionalLong>();
    workers.forEach(node -> node.outputs().forEach(result -> slack.put(result, waitOf(result))));
    return slack;
  }

  private List<Long> starts(Node node, long end) {
    return LongStream.iterate(node.cycle(), time -> time < end, time -> time + interval)
        .boxed()
        .toList();
  }

  private static OptionalLong waitOf(Channel channel) {
    Node user = channel.use().node();
    Unit unit = user.unit();
    if ((unit instanceof Unit.Gate && channel.use().input() == 1)
        || unit instanceof Unit.Line
        || unit instanceof Unit.Fork
        || unit instanceof Unit.Sink) {
      return user.outputs().stream()
          .flatMapToLong(output -> waitOf(output).stream().map(rest -> rest + unit.latency(0)))
          .min();
    }
    return OptionalLong.of(0);
  }
}
