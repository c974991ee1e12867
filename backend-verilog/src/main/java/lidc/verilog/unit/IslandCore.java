package lidc.verilog.unit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Computation;
import lidc.ir.handshake.IslandStep;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.arithmetic.Pipeliner;

/**
 * The datapath of an island. A value is on its wire in one cycle of the schedule; for each interval
 * that it must wait, it passes a register.
 */
final class IslandCore {
  /** {@code taps} has the value's wire, and then its registers. */
  private record Line(int cycle, List<Wire> taps) {}

  private final ModuleBuilder m;
  private final Unit.Island island;
  private final List<Wire> phases;
  private final Wire advance;
  private final List<Line> lines = new ArrayList<>();

  IslandCore(ModuleBuilder m, Unit.Island island, List<Wire> phases, Wire advance) {
    this.m = m;
    this.island = island;
    this.phases = phases;
    this.advance = advance;
  }

  List<Wire> results(List<Wire> inputs, BiFunction<Computation, Integer, NetModule> datapaths) {
    Map<Integer, List<IslandStep>> users =
        island.steps().stream()
            .collect(
                Collectors.groupingBy(IslandStep::operator, TreeMap::new, Collectors.toList()));
    var outputs = new HashMap<Integer, Wire>();
    var connections = new ArrayList<Runnable>();
    users.forEach(
        (number, steps) -> {
          Computation computation = computationOf(steps);
          InstancePorts logic =
              m.instance(
                  computation.opcode().mnemonic() + number,
                  datapaths.apply(computation, steps.get(0).stages()));
          outputs.put(number, logic.output(Datapaths.RESULT));
          connections.add(() -> connect(logic, steps));
        });
    inputs.forEach(input -> addLine(island.offset(lines.size()), input));
    island
        .steps()
        .forEach(step -> addLine(step.end(), Objects.requireNonNull(outputs.get(step.operator()))));
    connections.forEach(Runnable::run);
    return island.results().stream().map(value -> valueAt(value, island.cycles())).toList();
  }

  private static Computation computationOf(List<IslandStep> steps) {
    Computation first = steps.get(0).computation();
    return steps.size() == 1 ? first : Unit.Shared.general(first);
  }

  private void connect(InstancePorts logic, List<IslandStep> steps) {
    IslandStep first = steps.get(0);
    IntStream.range(0, first.stages()).forEach(k -> logic.connect(Pipeliner.enable(k), advance));
    List<Wire> turns = steps.stream().map(step -> phaseOf(step.cycle())).toList();
    List<List<Wire>> operands =
        steps.stream().map(step -> operands(step, steps.size() > 1)).toList();
    List<Computation.Operand> declared = computationOf(steps).operands();
    int next = 0;
    for (int port = 0; port < declared.size(); port++) {
      if (declared.get(port).immediate().isEmpty()) {
        int position = next++;
        List<Wire> words = operands.stream().map(all -> all.get(position)).toList();
        Wire word = words.size() == 1 ? words.get(0) : MemoryPorts.oneOf(m, turns, words);
        logic.connect(
            Computation.port(port),
            first.registersOperands()
                ? held("operand" + first.operator() + "_" + port, advance, word)
                : word);
      }
    }
  }

  private List<Wire> operands(IslandStep step, boolean isShared) {
    List<Wire> own = step.operands().stream().map(value -> valueAt(value, step.cycle())).toList();
    return isShared ? SharedOperators.operands(m, step.computation(), own) : own;
  }

  private void addLine(int cycle, Wire wire) {
    lines.add(new Line(cycle, new ArrayList<>(List.of(wire))));
  }

  private Wire valueAt(int value, int cycle) {
    Line line = lines.get(value);
    List<Wire> taps = line.taps();
    int tap = island.rounds(cycle - line.cycle());
    while (taps.size() <= tap) {
      Wire enable = advance.and(phaseOf(line.cycle()));
      taps.add(held("value" + value + "_" + taps.size(), enable, taps.get(taps.size() - 1)));
    }
    return taps.get(tap);
  }

  private Wire held(String name, Wire enable, Wire word) {
    Register register = m.register(name, word.width());
    register.loadWhen(enable, word);
    return register;
  }

  private Wire phaseOf(int cycle) {
    return phases.get(cycle % island.interval());
  }
}
