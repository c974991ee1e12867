package lidc.ir.timing;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.ToIntFunction;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Port;
import lidc.ir.source.Location;
import lidc.ir.target.Target;
import lidc.ir.timing.CriticalPath.Step;
import lidc.ir.timing.Origins.Origin;
import lidc.ir.timing.TimingGraph.Endpoint;

/** Finds the critical path of each clock of a design. Paths between clocks are not timed. */
public final class DesignTiming {
  private final FlatNetlist netlist;
  private final TimingGraph graph;
  private final Origins origins;
  private final List<String> names;

  public DesignTiming(NetModule design, Target target) {
    netlist = FlatNetlist.ofOneClock(design);
    graph = new TimingGraph(netlist, target);
    origins = new Origins(netlist);
    names = netlist.names();
  }

  /**
   * The longest path that starts and ends on one clock.
   *
   * @param clock the top module's input for it; empty for the implicit clock
   * @param outside by a top port's name: when an input arrives, or an output's set-up time, or
   *     {@link CriticalPath#UNTIMED}
   */
  public CriticalPath longest(String clock, ToIntFunction<String> outside) {
    int[] times = graph.stateStarts();
    for (int net = 0; net < times.length; net++) {
      if (times[net] != TimingGraph.NEVER && !origins.ofNet(net).clock().equals(clock)) {
        times[net] = TimingGraph.NEVER;
      }
    }
    netlist.inputs().forEach(port -> times[port.wire()] = outside.applyAsInt(port.name()));
    graph.propagate(times);
    Step last = new Step("", Location.NONE, "", TimingGraph.NEVER);
    int lastNet = Cell.NONE;
    for (Endpoint end : graph.endpoints()) {
      Origin origin = end.isRam() ? origins.ofRam(end.state()) : origins.ofNet(end.state());
      if (end.requirement(times) > last.time() && origin.clock().equals(clock)) {
        String name = end.isRam() ? netlist.rams().get(end.state()).name() : names.get(end.state());
        last = new Step(origin.unit(), origin.location(), name, end.requirement(times));
        lastNet = end.net();
      }
    }
    for (Port port : netlist.outputs()) {
      int setup = outside.applyAsInt(port.name());
      int time = times[port.wire()];
      if (setup != CriticalPath.UNTIMED
          && time != TimingGraph.NEVER
          && time + setup > last.time()) {
        last = new Step("", Location.NONE, port.name(), time + setup);
        lastNet = port.wire();
      }
    }
    return lastNet == Cell.NONE
        ? new CriticalPath(0, List.of())
        : new CriticalPath(last.time(), stepsTo(last, lastNet, times));
  }

  private List<Step> stepsTo(Step last, int lastNet, int[] times) {
    Deque<Step> steps = new ArrayDeque<>(List.of(last));
    for (int net = lastNet; net != Cell.NONE; net = graph.predecessor(net, times)) {
      Origin origin = origins.ofNet(net);
      Step later = steps.getFirst();
      if (!later.unit().equals(origin.unit()) || netlist.op(net) == Op.INPUT) {
        steps.addFirst(new Step(origin.unit(), origin.location(), names.get(net), times[net]));
      } else if (later.wire().isEmpty()) {
        steps.removeFirst();
        steps.addFirst(new Step(later.unit(), later.location(), names.get(net), later.time()));
      }
    }
    return List.copyOf(steps);
  }
}
