package lidc.analysis.rate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Memory;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;

/** Finds the accesses of one loop that may have to wait for a port. */
public final class PortContention {
  private PortContention() {}

  /**
   * For each memory with such reads, all of its reads among {@code nodes}. For one with only such
   * writes, the first of them: those of one iteration take turns, so their rivals are elsewhere.
   */
  public static Map<Memory, List<Node>> rivals(List<Node> nodes) {
    var rivals = new LinkedHashMap<Memory, List<Node>>();
    for (Node node : nodes) {
      if (node.unit() instanceof Unit.Load load) {
        rivals.computeIfAbsent(load.memory(), memory -> new ArrayList<>()).add(node);
      }
    }
    rivals
        .values()
        .removeIf(
            loads ->
                loads.stream().allMatch(load -> ((Unit.Load) load.unit()).takesTurns())
                    || loads.size() < 2);
    for (Node node : nodes) {
      if (node.unit() instanceof Unit.Store store && store.competes()) {
        rivals.putIfAbsent(store.memory(), List.of(node));
      }
    }
    return rivals;
  }
}
