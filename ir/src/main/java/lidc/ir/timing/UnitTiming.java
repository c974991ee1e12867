package lidc.ir.timing;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Port;
import lidc.ir.target.Target;

/**
 * The longest paths of one unit, as seen from its ports, in picoseconds. A path that does not exist
 * has no entry, whereas one of mere wiring has the delay 0. Maps are in the order of the ports.
 *
 * @param through for each input, the outputs that depend on it within a cycle
 * @param toState from an input into any register or RAM, with the set-up time
 * @param fromState from any register or RAM to an output, with the clock-to-out time
 * @param internal from state to state, with both times; 0 if there is no such path
 */
public record UnitTiming(
    Map<String, Map<String, Integer>> through,
    Map<String, Integer> toState,
    Map<String, Integer> fromState,
    int internal) {

  public static UnitTiming of(NetModule unit, Target target) {
    FlatNetlist netlist = FlatNetlist.of(unit);
    var graph = new TimingGraph(netlist, target);
    List<Port> outputs = netlist.outputs();
    Map<String, Map<String, Integer>> through = new LinkedHashMap<>();
    Map<String, Integer> toState = new LinkedHashMap<>();
    for (Port input : netlist.inputs()) {
      int[] times = graph.noStarts();
      times[input.wire()] = 0;
      graph.propagate(times);
      through.put(input.name(), reached(outputs, times));
      int longest = graph.longestIntoState(times);
      if (longest != TimingGraph.NEVER) {
        toState.put(input.name(), longest);
      }
    }
    int[] times = graph.stateStarts();
    graph.propagate(times);
    return new UnitTiming(
        Collections.unmodifiableMap(through),
        Collections.unmodifiableMap(toState),
        reached(outputs, times),
        Math.max(0, graph.longestIntoState(times)));
  }

  public OptionalInt delay(String input, String output) {
    Integer delay = through.getOrDefault(input, Map.of()).get(output);
    return delay == null ? OptionalInt.empty() : OptionalInt.of(delay);
  }

  private static Map<String, Integer> reached(List<Port> outputs, int[] times) {
    Map<String, Integer> reached = new LinkedHashMap<>();
    for (Port output : outputs) {
      if (times[output.wire()] != TimingGraph.NEVER) {
        reached.put(output.name(), times[output.wire()]);
      }
    }
    return Collections.unmodifiableMap(reached);
  }
}
