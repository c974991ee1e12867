package lidc.verilog.core;
import lidc.verilog.core.FiringLogic.StateWord;

import lidc.ir.cdfg.Constant;
import lidc.verilog.arithmetic.Datapaths;
import lidc.ir.cdfg.Function;
import java.util.HashMap;
import java.util.HashSet;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import java.util.LinkedHashMap;
import java.util.List;
import lidc.ir.source.Location;
import java.util.Map;
import lidc.ir.cdfg.Memory;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.cdfg.Opcode;
import java.util.Optional;
import lidc.verilog.arithmetic.Pipeliner;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.netlist.Register;
import java.util.stream.Stream;
import lidc.ir.system.StreamPort;
import lidc.ir.netlist.Wire;
import static java.util.Objects.requireNonNull;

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
   * Finds a loop, or the access at which memories outgrow {@code mostWords}. An inner memory counts
   * its words once, and any memory does so again for each access whose index varies.
   */
  public static Optional<Obstacle> obstacle(Kernel kernel, long mostWords) {
    var counted = new HashSet<Memory>();
    long words = 0;
    for (Function function : kernel.functions()) {
      for (Regions.Branch branch : Regions.branches(function)) {
        if (branch.step() instanceof Region.Loop loop) {
          return Optional.of(new Obstacle(loop.source().location(), "this loop cannot be unrolled"));
        }
      }
      for (Instruction access : function.instructions()) {
        if (access.opcode() == Opcode.READ || access.opcode() == Opcode.WRITE) {
          Memory memory = access.memory();
          words += memory.kind() != Memory.Kind.OUTSIDE && counted.add(memory) ? memory.depth() : 0;
          words += access.operand(0) instanceof Constant ? 0 : memory.depth();
          if (words > mostWords) {
            return Optional.of(
                new Obstacle(access.location(), "'" + memory.name() + "' is too large"));
          }
        }
      }
    }
    return Optional.empty();
  }

  /** A core that meets the period, unless the next state takes more than a cycle to compute. */
  public Optional<Core> inPeriod() {
    FiringLogic whole = KernelLogic.of(kernel, ports, datapaths, false);
    NetModule update = whole.cone(name + "_update", whole.nextState());
    if (!datapaths.fitsOneCycle(update)) {
      return Optional.empty();
    }
    if (datapaths.fitsOneCycle(whole.cone(name, whole.outputs()))) {
      return Optional.of(stallable(whole));
    }
    FiringLogic fine = KernelLogic.of(kernel, ports, datapaths, true);
    NetModule results = fine.cone(name + "_results", fine.outputs());
    int stages = datapaths.pipeliner().leastStages(results);
    return Optional.of(pipelined(fine, datapaths.pipeliner().cut(results, stages), stages));
  }

  /** A core that does a firing in one cycle, however long that takes. */
  public Core.Stallable inOneCycle() {
    return stallable(KernelLogic.of(kernel, ports, datapaths, false));
  }

  private Core.Stallable stallable(FiringLogic logic) {
    var frame = new Frame(logic);
    List<String> roots = Stream.concat(logic.outputs().stream(), logic.nextState().stream()).toList();
    InstancePorts all = frame.place("firing", logic.cone(name + "_logic", roots));
    frame.updateState(frame.enable, all);
    return new Core.Stallable(frame.build(all), false, false);
  }

  /** The state moves on as a firing enters, and the pipeline works from the state as it was. */
  private Core.Pipelined pipelined(FiringLogic logic, NetModule staged, int stages) {
    var frame = new Frame(logic);
    for (int stage = 0; stage < stages; stage++) {
      frame.sources.put(Pipeliner.enable(stage), frame.enable);
    }
    if (!logic.state().isEmpty()) {
      frame.updateState(
          frame.m.input(Core.START, 1),
          frame.place("update", logic.cone(name + "_update", logic.nextState())));
    }
    return new Core.Pipelined(frame.build(frame.place("results", staged)), stages);
  }

  /** A core's module with its ports and its state, around parts of the logic. */
  private final class Frame {
    final ModuleBuilder m = new ModuleBuilder(name, "The C function " + name + ", as a block.");
    final Wire enable = m.input(Core.ENABLE, 1);
    final Map<String, Wire> sources = new HashMap<>();
    private final Map<StateWord, Register> registers = new LinkedHashMap<>();
    private final FiringLogic logic;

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

    void updateState(Wire fires, InstancePorts part) {
      registers.forEach((word, register) -> register.loadWhen(fires, part.output(word.next())));
    }

    NetModule build(InstancePorts part) {
      logic.outputs().forEach(output -> m.output(output, part.output(output)));
      return m.build();
    }
  }
}
