package lidc.verilog.arithmetic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/**
 * Rebuilds scheduled logic with its registers. Only the bits that a later stage needs are carried
 * to it, and never through wiring, which is repeated in each stage that uses it.
 */
final class StagedModule {
  /**
   * What one stage needs of a wire: these bits, with {@code tail} picoseconds of logic to follow.
   */
  private record Demand(long bits, int tail) {
    Demand and(Demand other) {
      return new Demand(bits | other.bits, Math.max(tail, other.tail));
    }
  }

  private final Schedule schedule;
  private final NetModule logic;
  private final int latency;
  private final int budget;
  private final ModuleBuilder m;
  private final int[] stages;
  private final List<NavigableMap<Integer, Demand>> demands = new ArrayList<>();
  private final List<Map<Integer, Wire>> copies = new ArrayList<>();
  private final List<Wire> enables = new ArrayList<>();

  /** A cell that is moved to a later stage may make that stage as long as {@code budget}. */
  StagedModule(Schedule schedule, int latency, int budget) {
    this.budget = Math.max(budget, schedule.budget());
    this.schedule = schedule;
    this.latency = latency;
    logic = schedule.logic();
    String description = logic.description() + ", with latency " + latency;
    m = new ModuleBuilder(logic.name() + "_l" + latency, description);
    stages = new int[logic.cells().size()];
    for (int wire = 0; wire < stages.length; wire++) {
      stages[wire] = schedule.stage(wire);
      demands.add(new TreeMap<>());
      copies.add(new HashMap<>());
    }
  }

  NetModule build() {
    return build(port -> latency, 0);
  }

  /** Gives each output in its own stage, with {@code tail} picoseconds of that stage to spare. */
  NetModule build(ToIntFunction<Port> due, int tail) {
    logic.outputs().forEach(port -> demand(port.wire(), due.applyAsInt(port), -1, tail));
    for (int wire = stages.length - 1; wire >= 0; wire--) {
      passDemandsOn(wire);
    }
    for (Port port : logic.inputs()) {
      copies.get(port.wire()).put(stages[port.wire()], m.input(port.name(), port.width()));
    }
    for (int stage = 0; stage < latency; stage++) {
      enables.add(m.input(Pipeliner.enable(stage), 1));
    }
    for (int wire = 0; wire < stages.length; wire++) {
      rebuild(wire);
    }
    logic.outputs().forEach(port -> m.output(port.name(), at(port.wire(), due.applyAsInt(port))));
    return m.build();
  }

  private void demand(int wire, int stage, long bits, int tail) {
    long own = bits & Op.mask(logic.cell(wire).width());
    if (own != 0) {
      demands.get(wire).merge(stage, new Demand(own, tail), Demand::and);
    }
  }

  private void passDemandsOn(int wire) {
    Cell cell = logic.cell(wire);
    NavigableMap<Integer, Demand> wanted = demands.get(wire);
    if (cell.op().isWiring()) {
      wanted.forEach((stage, demand) -> passThroughWiring(cell, stage, demand));
    } else if (!wanted.isEmpty() && cell.op().arity() > 0) {
      postpone(wire);
      Demand here = wanted.get(stages[wire]);
      int tail = schedule.delay(wire) + (here == null ? 0 : here.tail);
      for (int operand : cell.operands()) {
        demand(operand, stages[wire], -1, tail);
      }
    }
  }

  private void passThroughWiring(Cell cell, int stage, Demand demand) {
    long bits = demand.bits;
    switch (cell.op()) {
      case SLICE -> bits <<= cell.value();
      case CONCAT -> {
        demand(cell.b(), stage, bits, demand.tail);
        bits >>>= logic.cell(cell.b()).width();
      }
      case SEXT -> {
        int sign = logic.cell(cell.a()).width() - 1;
        bits |= bits >>> sign == 0 ? 0 : 1L << sign;
      }
      default -> {}
    }
    demand(cell.a(), stage, bits, demand.tail);
  }

  /**
   * Moves a cell to the stage of its first use, if there is time and its operands go there anyway.
   * An inverter always moves, because the logic behind it absorbs it.
   */
  private void postpone(int wire) {
    Map.Entry<Integer, Demand> first = demands.get(wire).firstEntry();
    int stage = first.getKey();
    boolean free = stage < latency && schedule.delay(wire) + first.getValue().tail <= budget;
    for (int operand : logic.cell(wire).operands()) {
      free &= logic.cell(wire).op() == Op.NOT || reaches(operand, stage);
    }
    if (free) {
      stages[wire] = stage;
    }
  }

  private boolean reaches(int wire, int stage) {
    Cell cell = logic.cell(wire);
    boolean sliced = cell.op() == Op.SLICE;
    long bits = Op.mask(cell.width()) << (sliced ? cell.value() : 0);
    return cell.op() == Op.CONSTANT || (bits & ~liveBits(sliced ? cell.a() : wire, stage)) == 0;
  }

  /** The bits of a wire that this stage or a later one needs. */
  private long liveBits(int wire, int stage) {
    long bits = 0;
    for (Demand demand : demands.get(wire).tailMap(stage, true).values()) {
      bits |= demand.bits;
    }
    return bits;
  }

  private void rebuild(int wire) {
    Cell cell = logic.cell(wire);
    Map<Integer, Wire> byStage = copies.get(wire);
    if (cell.op() == Op.CONSTANT || demands.get(wire).isEmpty()) {
      return;
    }
    if (cell.op().isWiring()) {
      demands.get(wire).keySet().forEach(stage -> byStage.put(stage, copy(cell, stage)));
      return;
    }
    if (cell.op() != Op.INPUT) {
      Wire computed = copy(cell, stages[wire]);
      byStage.put(stages[wire], cell.isNamed() ? computed.named(cell.name()) : computed);
    }
    for (int stage = stages[wire]; stage < demands.get(wire).lastKey(); stage++) {
      long live = liveBits(wire, stage + 1);
      int low = Long.numberOfTrailingZeros(live);
      int high = Long.SIZE - 1 - Long.numberOfLeadingZeros(live);
      String name = (cell.isNamed() ? cell.name() : "v" + wire) + "_s" + stage;
      Register register = m.register(name, high - low + 1);
      register.loadWhen(enables.get(stage), requireNonNull(byStage.get(stage)).slice(high, low));
      byStage.put(stage + 1, register.concat(m.constant(low, 0)).zext(cell.width()));
    }
  }

  private Wire copy(Cell cell, int stage) {
    int[] operands = cell.operands();
    var wires = new Wire[operands.length];
    for (int i = 0; i < wires.length; i++) {
      wires[i] = at(operands[i], stage);
    }
    return m.copyOf(cell, wires);
  }

  /** A wire's value in a stage. Bits that the stage does not need may be zeros. */
  private Wire at(int wire, int stage) {
    Cell cell = logic.cell(wire);
    Wire copy = copies.get(wire).get(stage);
    return copy != null
        ? copy
        : m.constant(cell.width(), cell.op() == Op.CONSTANT ? cell.value() : 0);
  }
}
