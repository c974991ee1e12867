package lidc.analysis.island;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import lidc.ir.handshake.UnitModel;

/**
 * Makes islands that keep the deadlock rule: an input with an offset must come within one interval
 * of the end. Where a recurrence needs the offset, the interval grows; any other input is taken at
 * the start.
 */
public final class IslandBuilder {
  private final StepTiming timing;
  private final Function<Node, Optional<Unit.Operator>> shared;

  /** {@code shared} gives the operator that an operation would share, if that pays. */
  public IslandBuilder(UnitModel model, Function<Node, Optional<Unit.Operator>> shared) {
    this.timing = new StepTiming(model);
    this.shared = shared;
  }

  /** The least interval at which one operator of each kind is enough. */
  public int fullSharing(Cluster cluster) {
    return cluster.members().stream()
        .flatMap(member -> shared.apply(member).stream())
        .collect(Collectors.toMap(kind -> kind, kind -> 1, Integer::sum))
        .values()
        .stream()
        .reduce(1, Math::max);
  }

  public Unit.Island build(Cluster cluster, int leastInterval) {
    Set<Channel> recurrent = cluster.recurrentInputs();
    for (int interval = leastInterval; ; interval++) {
      Unit.Island island =
          new ModuloScheduler(cluster, interval, timing, shared).schedule(recurrent);
      var offsets = new ArrayList<Integer>();
      for (Channel input : cluster.inputs()) {
        int offset = island.offset(offsets.size());
        offsets.add(recurrent.contains(input) || island.cycles() - offset <= interval ? offset : 0);
      }
      island =
          new Unit.Island(
              island.inputWidths(),
              List.copyOf(offsets),
              island.steps(),
              island.results(),
              island.cycles(),
              interval);
      if (island.cannotDeadlock()) {
        return island;
      }
    }
  }
}
