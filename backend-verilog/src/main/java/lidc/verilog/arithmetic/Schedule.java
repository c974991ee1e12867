package lidc.verilog.arithmetic;

import java.util.Arrays;
import java.util.function.ToIntFunction;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;

/** The earliest stage for each cell of some logic, when a stage may take {@code budget}. */
final class Schedule {
  private final NetModule logic;
  private final Delays delays;
  private final int budget;
  private final int[] stages;
  private final int[] times;

  /** The inputs arrive {@code lead} into the first stage. */
  Schedule(NetModule logic, Delays delays, int budget, int lead) {
    this(logic, delays, budget, lead, input -> 0);
  }

  /** An input that {@code arrival} gives a later stage is there as that stage begins. */
  Schedule(NetModule logic, Delays delays, int budget, int lead, ToIntFunction<String> arrival) {
    this.logic = logic;
    this.delays = delays;
    this.budget = budget;
    stages = new int[logic.cells().size()];
    times = new int[stages.length];
    // When a joined cell is done, if it begins a stage.
    int[] afresh = new int[stages.length];
    for (int wire = 0; wire < stages.length; wire++) {
      Cell cell = logic.cell(wire);
      int stage = cell.op() == Op.INPUT ? arrival.applyAsInt(cell.name()) : 0;
      int start = cell.op() == Op.INPUT && stage == 0 ? lead : 0;
      int earliest = 0;
      for (int operand : cell.operands()) {
        if (stages[operand] > stage || (stages[operand] == stage && times[operand] > start)) {
          stage = stages[operand];
          start = times[operand];
        }
        earliest = Math.max(earliest, afresh[operand]);
      }
      int delay = delays.of(wire);
      boolean joined = delays.isJoined(wire);
      boolean overflows = !joined && start > earliest && delay > 0 && start + delay > budget;
      stages[wire] = overflows ? stage + 1 : stage;
      times[wire] = (overflows ? earliest : Math.max(start, earliest)) + delay;
      afresh[wire] = joined ? earliest + delay : 0;
    }
    moveJoinedCells();
  }

  private void moveJoinedCells() {
    int[] firstUse = new int[stages.length];
    Arrays.fill(firstUse, Integer.MAX_VALUE);
    for (int wire = stages.length - 1; wire >= 0; wire--) {
      stages[wire] = delays.isJoined(wire) ? firstUse[wire] : stages[wire];
      for (int operand : logic.cell(wire).operands()) {
        firstUse[operand] = Math.min(firstUse[operand], stages[wire]);
      }
    }
  }

  NetModule logic() {
    return logic;
  }

  int budget() {
    return budget;
  }

  int delay(int wire) {
    return delays.of(wire);
  }

  int stage(int wire) {
    return stages[wire];
  }

  /** The first stage in which an output is there with {@code tail} picoseconds to spare. */
  int stageBefore(int wire, int tail) {
    return stages[wire] + (times[wire] > 0 && times[wire] > budget - tail ? 1 : 0);
  }

  /** How many stages the outputs need. */
  int stages() {
    return 1 + logic.outputs().stream().mapToInt(port -> stages[port.wire()]).max().orElse(0);
  }

  /** The latest time, within its stage, at which an output is ready. */
  int longest() {
    return logic.outputs().stream().mapToInt(port -> times[port.wire()]).max().orElse(0);
  }
}
