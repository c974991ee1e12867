package lidc.ir.timing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.ToIntFunction;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Port;
import lidc.ir.target.Target;
import lidc.ir.timing.TimingGraph.Endpoint;

/**
 * The longest path of a design, which is the shortest period that it meets.
 *
 * @param steps the named wires along it; the last is the register, RAM or port at which it ends
 */
public record CriticalPath(int delay, List<Step> steps) {
  /** A hierarchical name, and the picoseconds after the clock edge at which the path is there. */
  public record Step(String wire, int time) {}

  public CriticalPath {
    steps = List.copyOf(steps);
  }

  public static CriticalPath of(NetModule design, Target target, ToIntFunction<String> outside) {
    return of(FlatNetlist.ofOneClock(design), target, outside);
  }

  /**
   * Times a whole design.
   *
   * @param outside by a top port's name: when an input arrives, or an output's set-up time
   */
  public static CriticalPath of(FlatNetlist design, Target target, ToIntFunction<String> outside) {
    var graph = new TimingGraph(design, target);
    int[] times = graph.stateStarts();
    for (Port input : design.inputs()) {
      times[input.wire()] = outside.applyAsInt(input.name());
    }
    graph.propagate(times);
    List<Endpoint> endpoints = new ArrayList<>(graph.endpoints());
    for (Port port : design.outputs()) {
      endpoints.add(
          new Endpoint(port.wire(), outside.applyAsInt(port.name()), Cell.NONE, port.name()));
    }
    Endpoint worst = null;
    int delay = TimingGraph.NEVER;
    for (Endpoint endpoint : endpoints) {
      if (endpoint.requirement(times) > delay) {
        worst = endpoint;
        delay = endpoint.requirement(times);
      }
    }
    if (worst == null) {
      return new CriticalPath(0, List.of());
    }
    List<String> names = design.names();
    Deque<Step> steps = new ArrayDeque<>();
    steps.add(
        new Step(
            worst.stateNet() == Cell.NONE ? worst.name() : names.get(worst.stateNet()), delay));
    for (int net = worst.net(); net != Cell.NONE; net = graph.predecessor(net, times)) {
      if (!names.get(net).isEmpty()) {
        steps.addFirst(new Step(names.get(net), times[net]));
      }
    }
    return new CriticalPath(delay, List.copyOf(steps));
  }
}
