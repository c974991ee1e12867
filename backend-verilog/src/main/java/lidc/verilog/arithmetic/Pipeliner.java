package lidc.verilog.arithmetic;

import java.util.function.IntPredicate;
import lidc.ir.netlist.NetModule;
import lidc.ir.target.Target;

/**
 * Cuts feed-forward logic into register stages of even delay. Each stage is logic followed by
 * registers, so every path crosses all of them and the last ones drive the outputs. A cell is never
 * cut: one that is slower than the period gets a stage to itself.
 */
public final class Pipeliner {
  private final Target target;
  private final int budget;
  private final int lead;

  /** The period is in picoseconds. */
  public Pipeliner(Target target, int period) {
    this.target = target;
    lead = target.leadTime();
    budget = Math.max(0, period - target.register().overhead());
  }

  /** The input that loads the registers of a stage. Stages count from 0, at the inputs. */
  public static String enable(int stage) {
    return "enable_" + stage;
  }

  /** The longest path through the logic, uncut. */
  public int delay(NetModule logic) {
    return new Schedule(logic, delays(logic), Integer.MAX_VALUE, 0).longest();
  }

  /** The fewest stages, at least one, that meet the period and leave time before the first. */
  public int leastStages(NetModule logic) {
    return new Schedule(logic, delays(logic), budget, lead).stages();
  }

  /**
   * The stages for rows of adders that no register parts from their gates, if those are under a
   * quarter more than the fewest. Such rows take about two thirds of the LUTs.
   */
  public int stagesOfWholeRows(NetModule logic) {
    int least = leastStages(logic);
    int whole = new Schedule(logic, joined(logic), budget, lead).stages();
    return 4 * whole < 5 * least ? whole : least;
  }

  /** The same function with exactly {@code stages} register stages, which is at least one. */
  public NetModule cut(NetModule logic, int stages) {
    if (stages < 1) {
      throw new IllegalArgumentException("a pipeline has at least one stage, not " + stages);
    }
    return new StagedModule(schedule(logic, stages), stages, budget).build();
  }

  /**
   * The stages of logic before and behind some {@link Rings}. The registers of stage {@code entry}
   * load with the first ring, and those of the next stages with the other rings and the result.
   */
  record Around(Schedule schedule, int entry, int stages, int tail) {
    NetModule build() {
      return new StagedModule(schedule, stages, schedule.budget())
          .build(port -> port.name().startsWith(Rings.TO_RINGS) ? entry : stages, tail);
    }
  }

  /** The rings need their inputs {@code tail} picoseconds before the end of a stage. */
  Around around(NetModule logic, int rings, int tail) {
    Delays delays = joined(logic);
    var before = new Schedule(logic, delays, budget, lead);
    int entry =
        logic.outputs().stream()
            .filter(port -> port.name().startsWith(Rings.TO_RINGS))
            .mapToInt(port -> before.stageBefore(port.wire(), tail))
            .max()
            .orElse(0);
    int exit = entry + rings + 1;
    var schedule =
        new Schedule(
            logic, delays, budget, lead, input -> input.startsWith(Rings.FROM_RINGS) ? exit : 0);
    int stages =
        logic.outputs().stream()
            .mapToInt(port -> schedule.stageBefore(port.wire(), budget))
            .reduce(exit, Math::max);
    return new Around(schedule, entry, stages, tail);
  }

  /** With stages to spare, the shortest ones. With too few, the lead is the first to give way. */
  private Schedule schedule(NetModule logic, int stages) {
    Delays joined = joined(logic);
    Delays delays =
        new Schedule(logic, joined, budget, lead).stages() <= stages ? joined : delays(logic);
    IntPredicate fitsWithLead = time -> new Schedule(logic, delays, time, lead).stages() <= stages;
    if (fitsWithLead.test(budget)) {
      return new Schedule(logic, delays, least(0, budget, fitsWithLead), lead);
    }
    int time =
        least(budget, delay(logic), t -> new Schedule(logic, delays, t, 0).stages() <= stages);
    int lost = least(0, lead, t -> new Schedule(logic, delays, time, lead - t).stages() <= stages);
    return new Schedule(logic, delays, time, lead - lost);
  }

  /** Bisects for the least number from {@code low} up that passes; {@code high} is known to. */
  private static int least(int low, int high, IntPredicate passes) {
    int failing = low - 1;
    int passing = Math.max(low, high);
    while (passing - failing > 1) {
      int middle = failing + (passing - failing) / 2;
      if (passes.test(middle)) {
        passing = middle;
      } else {
        failing = middle;
      }
    }
    return passing;
  }

  private Delays delays(NetModule logic) {
    return new Delays(logic, target, 0);
  }

  private Delays joined(NetModule logic) {
    return new Delays(logic, target, budget);
  }
}
