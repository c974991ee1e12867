package lidc.verilog.arithmetic;

import lidc.ir.netlist.Cell;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;

/** The earliest stage for each cell of some logic, when a stage may take {@code budget}. */
final class Schedule {
  private final NetModule logic;
  private final int[] delays;
  private final int budget;
  private final int[] stages;
  private final int[] times;

  /** The inputs arrive {@code lead} into the first stage. */
  Schedule(NetModule logic, int[] delays, int budget, int lead) {
    this.logic = logic;
    this.delays = delays;
    this.budget = budget;
    stages = new int[delays.length];
    times = new int[delays.length];
    for (int wire = 0; wire < delays.length; wire++) {
      Cell cell = logic.cell(wire);
      int stage = 0;
      int start = cell.op() == Op.INPUT ? lead : 0;
      for (int operand : cell.operands()) {
        if (stages[operand] > stage || (stages[operand] == stage && times[operand] > start)) {
          stage = stages[operand];
          start = times[operand];
        }
      }
      boolean overflows = start > 0 && delays[wire] > 0 && start + delays[wire] > budget;
      stages[wire] = overflows ? stage + 1 : stage;
      times[wire] = (overflows ? 0 : start) + delays[wire];
    }
  }

  NetModule logic() {
    return logic;
  }

  int budget() {
    return budget;
  }

  int delay(int wire) {
    return delays[wire];
  }

  int stage(int wire) {
    return stages[wire];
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
