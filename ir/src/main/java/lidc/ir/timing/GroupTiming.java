package lidc.ir.timing;

import java.util.HashMap;
import java.util.Map;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;
import lidc.ir.target.Target;

/**
 * The longest paths between groups of a unit's ports. A group costs one pass, so unlike {@link
 * UnitTiming} this suits an arbiter with thousands of clients.
 */
public final class GroupTiming {
  private final FlatNetlist netlist;
  private final TimingGraph graph;
  private final Map<String, int[]> arrivals = new HashMap<>();

  public GroupTiming(NetModule unit, Target target) {
    netlist = FlatNetlist.of(unit);
    graph = new TimingGraph(netlist, target);
  }

  /** In picoseconds, between the ports whose names start as given; 0 if there is no path. */
  public int slowest(String inputs, String outputs) {
    int[] times = arrivals.computeIfAbsent(inputs, this::arrivalsFrom);
    return netlist.outputs().stream()
        .filter(output -> output.name().startsWith(outputs))
        .mapToInt(output -> times[output.wire()])
        .filter(time -> time != TimingGraph.NEVER)
        .max()
        .orElse(0);
  }

  private int[] arrivalsFrom(String inputs) {
    int[] times = graph.noStarts();
    netlist.inputs().stream()
        .filter(input -> input.name().startsWith(inputs))
        .forEach(input -> times[input.wire()] = 0);
    graph.propagate(times);
    return times;
  }
}
