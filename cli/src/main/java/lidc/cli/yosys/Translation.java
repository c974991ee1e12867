package lidc.cli.yosys;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import lidc.cli.yosys.YosysDesign.FlatModule;
import lidc.ir.netlist.ForeignModule;
import lidc.ir.netlist.ForeignModule.Pin;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Wire;

/**
 * Builds the netlist of one flat module: first its state, then its logic with operands before their
 * users, and last what the state loads.
 */
final class Translation {
  /** A signal that is a function, within one cycle, of the nets in {@code operands}. */
  private record Step(
      YosysCell cell, List<Integer> operands, List<Integer> result, Supplier<Word> value) {}

  /** A step that waits for the operands that its iterator has not given yet. */
  private record Visit(int step, Iterator<Integer> operands) {}

  private final FlatModule module;
  private final ForeignModule foreign;
  private final ModuleBuilder m;
  private final Signals signals;
  private final List<Step> steps = new ArrayList<>();
  private final Map<Integer, Integer> drivers = new HashMap<>();
  private final Set<Integer> inputNets = new HashSet<>();
  private final List<Runnable> loads = new ArrayList<>();

  Translation(FlatModule module, ForeignModule foreign) {
    this.module = module;
    this.foreign = foreign;
    m = new ModuleBuilder(foreign.name());
    signals = new Signals(m);
  }

  NetModule build() {
    Restrictions.check(module, foreign);
    addInputs();
    module.cells().forEach(this::addCell);
    evaluateSteps();
    loads.forEach(Runnable::run);
    foreign.pins().stream().filter(pin -> !pin.isInput()).forEach(this::addOutput);
    return m.build();
  }

  private void addInputs() {
    if (!foreign.reset().isEmpty()) {
      defineInput(foreign.reset(), Word.of(foreign.resetIsLow() ? m.reset().not() : m.reset()));
    }
    for (Pin pin : foreign.pins()) {
      if (pin.isInput()) {
        List<Wire> parts =
            pin.parts().stream().map(part -> m.input(part, pin.partWidth())).toList();
        if (!pin.port().isEmpty()) {
          defineInput(pin.port(), Word.joining(parts));
        }
      }
    }
  }

  private void defineInput(String port, Word value) {
    inputNets.addAll(nets(port));
    signals.define(nets(port), value);
  }

  private void addOutput(Pin pin) {
    int low = 0;
    for (String part : pin.parts()) {
      m.output(part, signals.read(nets(pin.port()).subList(low, low + pin.partWidth())).wire());
      low += pin.partWidth();
    }
  }

  private List<Integer> nets(String port) {
    return requireNonNull(module.ports().get(port)).bits();
  }

  private void addCell(YosysCell cell) {
    if (FlipFlops.TYPES.contains(cell.type())) {
      var flipFlops = new FlipFlops(m, cell, signals, module);
      addStep(cell, FlipFlops.ASYNCHRONOUS, "Q", flipFlops::output);
      loads.add(flipFlops::connectInput);
    } else if (cell.type().equals(Memory.TYPE)) {
      var memory = new Memory(m, cell, signals);
      for (YosysCell port : memory.readPorts()) {
        addStep(port, List.of("A"), "Y", () -> memory.read(signals.read(port, "A")));
      }
      loads.add(memory::connectWritePort);
    } else {
      addStep(cell, List.of("A", "B", "S"), "Y", () -> Operators.evaluate(cell, signals));
    }
  }

  private void addStep(YosysCell cell, List<String> inputs, String output, Supplier<Word> value) {
    List<Integer> operands = new ArrayList<>();
    inputs.forEach(port -> operands.addAll(cell.ports().getOrDefault(port, List.of())));
    List<Integer> result = cell.ports().getOrDefault(output, List.of());
    for (int net : result) {
      if (net < 0 || inputNets.contains(net) || drivers.put(net, steps.size()) != null) {
        throw cell.refusal("a signal with two drivers");
      }
    }
    steps.add(new Step(cell, operands, result, value));
  }

  private void evaluateSteps() {
    boolean[] entered = new boolean[steps.size()];
    boolean[] done = new boolean[steps.size()];
    Deque<Visit> path = new ArrayDeque<>();
    for (int root = 0; root < steps.size(); root++) {
      if (!entered[root]) {
        path.push(new Visit(root, steps.get(root).operands.iterator()));
      }
      while (!path.isEmpty()) {
        Visit visit = path.element();
        Step step = steps.get(visit.step);
        entered[visit.step] = true;
        if (!visit.operands.hasNext()) {
          signals.define(step.result, step.value.get());
          done[path.pop().step] = true;
          continue;
        }
        Integer driver = drivers.get(visit.operands.next());
        if (driver != null && !done[driver]) {
          if (entered[driver]) {
            throw step.cell.refusal("a combinational loop");
          }
          path.push(new Visit(driver, steps.get(driver).operands.iterator()));
        }
      }
    }
  }
}
