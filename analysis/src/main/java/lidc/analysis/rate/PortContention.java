package lidc.analysis.rate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Memory;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;

/** Finds the reads of one loop that may want a port in the same cycle. */
public final class PortContention {
  private PortContention() {}

  /** For each memory with such reads, all of its reads among {@code nodes}. */
  public static Map<Memory, List<Node>> rivals(List<Node> nodes) {
    var reads = new LinkedHashMap<Memory, List<Node>>();
    for (Node node : nodes) {
      if (node.unit() instanceof Unit.Load load) {
        reads.computeIfAbsent(load.memory(), memory -> new ArrayList<>()).add(node);
      }
    }
    reads
        .values()
        .removeIf(
            loads ->
                loads.stream().allMatch(load -> ((Unit.Load) load.unit()).takesTurns())
                    || loads.size() < 2);
    return reads;
  }
}
