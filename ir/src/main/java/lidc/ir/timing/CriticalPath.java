package lidc.ir.timing;

import java.util.List;
import java.util.function.ToIntFunction;
import lidc.ir.netlist.NetModule;
import lidc.ir.source.Location;
import lidc.ir.target.Target;

/**
 * The longest path of a design, which is the shortest period that it meets.
 *
 * @param steps the units along it, from the register, RAM or port at which it starts to its end
 */
public record CriticalPath(int delay, List<Step> steps) {
  /** Stands for the time of a port that belongs to another clock. */
  public static final int UNTIMED = TimingGraph.NEVER;

  /**
   * One stretch of a path, within one unit.
   *
   * @param unit an instance's path; empty for a port, and for the top module's own logic
   * @param location the unit's source, if it has one
   * @param wire the hierarchical name of the last wire in the stretch that has one; or empty
   * @param time the picoseconds after the clock edge at which the stretch ends
   */
  public record Step(String unit, Location location, String wire, int time) {}

  public CriticalPath {
    steps = List.copyOf(steps);
  }

  /**
   * Times a whole design of one clock.
   *
   * @param outside by a top port's name: when an input arrives, or an output's set-up time
   */
  public static CriticalPath of(NetModule design, Target target, ToIntFunction<String> outside) {
    return new DesignTiming(design, target).longest("", outside);
  }
}
