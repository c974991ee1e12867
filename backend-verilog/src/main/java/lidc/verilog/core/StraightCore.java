package lidc.verilog.core;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.source.Location;
import lidc.ir.system.StreamPort;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.arithmetic.Pipeliner;
import lidc.verilog.core.FiringLogic.StateWord;

/** The cores of a kernel without loops, which take a firing in every cycle. */
public final class StraightCore {
  /** What keeps a kernel from being logic. */
  public record Obstacle(Location location, String reason) {}

  private final Kernel kernel;
  private final FunctionPorts ports;
  private final Datapaths datapaths;
  private final String name;

  /** The kernel must have no {@link #obstacle}. */
  public StraightCore(Kernel kernel, FunctionPorts ports, Datapaths datapaths) {
    this.kernel = kernel;
    this.ports = ports;
    this.datapaths = datapaths;
    name = kernel.signature().name();
  }

  /**
   * Finds a loop, or the place at which the logic outgrows {@code mostWords}. An inner memory
   * counts its words once, and any memory does so again for each access whose index varies. Each
   * call of a shared function is a copy, and counts its instructions.
   */
  public static Optional<Obstacle> obstacle(Kernel kernel, long mostWords) {
    var counted = new HashSet<Memory>();
    var sizes = new HashMap<Function, Long>();
    for (Function function : kernel.functions()) {
      long words = 0;
      for (Regions.Branch branch : Regions.branches(function)) {
        if (branch.step() instanceof Region.Loop loop) {
          return Optional.of(
              new Obstacle(loop.source().location(), "this loop cannot be unrolled"));
        }
      }
      List<Instruction> steps = function.instructions();
      for (Instruction step : steps) {
        if (step.opcode() == Opcode.READ || step.opcode() == Opcode.WRITE) {
          Memory memory = step.memory();
          words += memory.kind() != Memory.Kind.OUTSIDE && counted.add(memory) ? memory.depth() : 0;
          words += step.operand(0) instanceof Constant ? 0 : memory.depth();
        } else if (step.opcode() == Opcode.CALL) {
          words += requireNonNull(sizes.get(step.callee()));
        }
        if (words > mostWords) {
          return Optional.of(new Obstacle(step.location(), "its logic grows too large here"));
        }
      }
      sizes.put(function, words + steps.size());
    }
    return Optional.empty();
  }

  /** A core that meets the period, unless one state takes more than a cycle to become the next. */
  public Optional<Core> inPeriod() {
    FiringLogic whole = KernelLogic.of(kernel, ports, datapaths, false);
    boolean updatesAtOnce = datapaths.fitsOneCycle(update(whole));
    if (updatesAtOnce && datapaths.fitsOneCycle(whole.cone(name, whole.outputs()))) {
      return Optional.of(stallable(whole));
    }
    FiringLogic fine = KernelLogic.of(kernel, ports, datapaths, true);
    if (updatesAtOnce) {
      return Optional.of(pipelined(Optional.empty(), fine));
    }
    FiringLogic.Split parts = fine.split(name + "_front");
    return datapaths.fitsBetweenRegisters(update(parts.back()))
        ? Optional.of(pipelined(Optional.of(parts.front()), parts.back()))
        : Optional.empty();
  }

  /** A core that does a firing in one cycle, however long that takes. */
  public Core.Stallable inOneCycle() {
    return stallable(KernelLogic.of(kernel, ports, datapaths, false));
  }

  private Core.Stallable stallable(FiringLogic logic) {
    var frame = new Frame(logic);
    InstancePorts all = frame.place("firing", logic.cone(name + "_logic", logic.roots()));
    frame.updateState(frame.enable, all);
    return new Core.Stallable(frame.build(all), false, false);
  }

  /** The state moves on as a firing leaves the front, and the results use the state as it was. */
  private Core.Pipelined pipelined(Optional<NetModule> front, FiringLogic logic) {
    var frame = new Frame(logic);
    if (!logic.state().isEmpty()) {
      Wire fires = frame.m.input(Core.START, 1);
      if (front.isPresent()) {
        InstancePorts early = frame.placeInStages("front", front.get());
        front
            .get()
            .outputs()
            .forEach(port -> frame.sources.put(port.name(), early.output(port.name())));
        fires = frame.afterStages(fires).and(frame.enable);
      }
      frame.updateState(fires, frame.place("update", update(logic)));
    }
    InstancePorts results =
        frame.placeInStages("results", logic.cone(name + "_results", logic.outputs()));
    return new Core.Pipelined(frame.build(results), frame.stages);
  }

  private NetModule update(FiringLogic logic) {
    return logic.cone(name + "_update", logic.nextState());
  }

  /** A core's module with its ports and its state, around parts of the logic. */
  private final class Frame {
    final ModuleBuilder m = new ModuleBuilder(name, "The C function " + name + ", as a block.");
    final Wire enable = m.input(Core.ENABLE, 1);
    final Map<String, Wire> sources = new HashMap<>();
    private final Map<StateWord, Register> registers = new LinkedHashMap<>();
    private final FiringLogic logic;
    int stages;

    Frame(FiringLogic logic) {
      this.logic = logic;
      for (StreamPort port : ports.inputs()) {
        for (int k = 0; k < port.rate(); k++) {
          sources.put(Core.input(port, k), m.input(Core.input(port, k), port.width()));
        }
      }
      for (StateWord word : logic.state()) {
        Register register = m.register(word.name(), word.width(), word.initial());
        registers.put(word, register);
        sources.put(word.now(), register);
      }
    }

    InstancePorts place(String instance, NetModule part) {
      InstancePorts placed = m.instance(instance, part);
      part.inputs()
          .forEach(port -> placed.connect(port.name(), requireNonNull(sources.get(port.name()))));
      return placed;
    }

    InstancePorts placeInStages(String instance, NetModule part) {
      int count = datapaths.pipeliner().leastStages(part);
      for (int stage = 0; stage < count; stage++) {
        sources.put(Pipeliner.enable(stage), enable);
      }
      stages += count;
      return place(instance, datapaths.pipeliner().cut(part, count));
    }

    /** A flag that travels beside the stages placed so far. */
    Wire afterStages(Wire flag) {
      Wire late = flag;
      for (int stage = 0; stage < stages; stage++) {
        Register full = m.register("full" + stage, 1, 0);
        full.loadWhen(enable, late);
        late = full;
      }
      return late;
    }

    void updateState(Wire fires, InstancePorts part) {
      registers.forEach((word, register) -> register.loadWhen(fires, part.output(word.next())));
    }

    NetModule build(InstancePorts part) {
      logic.outputs().forEach(output -> m.output(output, part.output(output)));
      return m.build();
    }
  }
}
