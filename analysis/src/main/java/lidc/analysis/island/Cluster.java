package lidc.analysis.island;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;

/**
 * Operators of one scope that can become an island.
 *
 * @param members each after those whose results it takes
 * @param inputs what they take from other nodes
 * @param results what other nodes take from them
 */
public record Cluster(List<Node> members, List<Channel> inputs, List<Channel> results) {
  public static Cluster of(List<Node> members) {
    var inside = new HashSet<>(members);
    return new Cluster(
        members,
        members.stream()
            .flatMap(member -> member.inputs().stream())
            .filter(input -> !inside.contains(input.producer()))
            .distinct()
            .toList(),
        members.stream()
            .map(member -> member.output(0))
            .filter(output -> output.uses().stream().anyMatch(use -> !inside.contains(use.node())))
            .toList());
  }

  public Scope scope() {
    return members.get(0).scope();
  }

  /** The inputs that need a result of the iteration before. */
  Set<Channel> recurrentInputs() {
    var reached = new HashSet<>(results);
    var work = new ArrayDeque<>(results);
    while (!work.isEmpty()) {
      for (Channel.Use use : work.remove().uses()) {
        if (use.distance() <= 1 && use.node().scope().level().equals(scope().level())) {
          use.node().outputs().stream().filter(reached::add).forEach(work::add);
        }
      }
    }
    reached.retainAll(inputs);
    return reached;
  }
}
