package lidc.verilog.core;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Definition;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Value;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Namespace;
import lidc.ir.netlist.Wire;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.system.StreamPort;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.core.FiringLogic.StateWord;

/** Makes the {@link FiringLogic} of a kernel, by running it on wires in place of values. */
final class KernelLogic {
  private final Kernel kernel;
  private final FunctionPorts ports;
  private final Datapaths datapaths;
  private final boolean forCutting;
  private final ModuleBuilder m;
  private final Map<Value, Wire> values = new HashMap<>();
  private final Map<Memory, WordArray> memories = new HashMap<>();
  private final Map<Memory, List<StateWord>> state = new LinkedHashMap<>();
  private final Namespace stateNames = new Namespace();
  private final List<String> outputs = new ArrayList<>();

  private KernelLogic(Kernel kernel, FunctionPorts ports, Datapaths datapaths, boolean forCutting) {
    this.kernel = kernel;
    this.ports = ports;
    this.datapaths = datapaths;
    this.forCutting = forCutting;
    String name = kernel.signature().name();
    m = new ModuleBuilder(name + "_logic", "One call of the C function " + name);
  }

  /** The kernel must have no loop. With {@code forCutting}, each cell fits the period. */
  static FiringLogic of(
      Kernel kernel, FunctionPorts ports, Datapaths datapaths, boolean forCutting) {
    return new KernelLogic(kernel, ports, datapaths, forCutting).build();
  }

  private FiringLogic build() {
    Signature signature = kernel.signature();
    List<Wire> arguments =
        signature.inputs().stream().map(scalar -> token(ports.of(scalar.origin()), 0)).toList();
    declareMemories();
    List<Wire> results = call(kernel.body(), arguments, m.bit(true));
    for (int i = 0; i < results.size(); i++) {
      give(ports.of(signature.outputs().get(i).origin()), List.of(results.get(i)));
    }
    for (Signature.Array array : signature.arrays()) {
      if (array.written()) {
        give(ports.of(array.origin()), wordsOf(array.memory()).words());
      }
    }
    state.forEach(
        (memory, words) -> {
          for (int k = 0; k < words.size(); k++) {
            m.output(words.get(k).next(), wordsOf(memory).words().get(k));
          }
        });
    List<StateWord> words = state.values().stream().flatMap(List::stream).toList();
    return new FiringLogic(m.build(), outputs, words).withLiveState();
  }

  private Wire token(StreamPort port, int k) {
    return m.input(Core.input(port, k), port.width());
  }

  private void give(StreamPort port, List<Wire> tokens) {
    for (int k = 0; k < tokens.size(); k++) {
      outputs.add(Core.output(port, k));
      m.output(Core.output(port, k), tokens.get(k));
    }
  }

  private void declareMemories() {
    for (Signature.Array array : kernel.signature().arrays()) {
      if (array.read() || array.written()) {
        StreamPort port = ports.of(array.origin());
        declare(array.memory(), k -> array.read() ? token(port, k) : m.constant(port.width(), 0));
      }
    }
    List<Instruction> all =
        kernel.functions().stream().flatMap(function -> function.instructions().stream()).toList();
    for (Instruction write : all) {
      if (write.opcode() == Opcode.WRITE && !memories.containsKey(write.memory())) {
        declareState(write.memory());
      }
    }
    for (Instruction read : all) {
      if (read.opcode() == Opcode.READ && !memories.containsKey(read.memory())) {
        long[] table = contents(read.memory());
        declare(read.memory(), k -> m.constant(read.memory().width(), table[k]));
      }
    }
  }

  private void declareState(Memory memory) {
    long[] initial = contents(memory);
    String stem = memory.name().replaceAll("\\W", "_");
    var words = new ArrayList<StateWord>();
    for (int k = 0; k < initial.length; k++) {
      String name = stateNames.claim(initial.length == 1 ? stem : stem + "_" + k);
      words.add(new StateWord(name, memory.width(), initial[k]));
    }
    state.put(memory, words);
    declare(memory, k -> m.input(words.get(k).now(), memory.width()));
  }

  private static long[] contents(Memory memory) {
    return Arrays.copyOf(memory.initialWords(), (int) memory.depth());
  }

  private void declare(Memory memory, IntFunction<Wire> word) {
    memories.put(
        memory, new WordArray(IntStream.range(0, (int) memory.depth()).mapToObj(word).toList()));
  }

  private WordArray wordsOf(Memory memory) {
    return requireNonNull(memories.get(memory));
  }

  private List<Wire> call(Function function, List<Wire> arguments, Wire active) {
    for (int i = 0; i < arguments.size(); i++) {
      values.put(function.parameters().get(i), arguments.get(i));
    }
    run(Regions.of(function), active);
    return function.firstReturn().orElseThrow().operands().stream().map(this::wire).toList();
  }

  private void run(Region region, Wire active) {
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        Wire test = wire(conditional.condition());
        run(conditional.ifTrue(), active.and(test));
        run(conditional.ifFalse(), active.and(test.not()));
        for (Region.Merge merge : conditional.merges()) {
          values.put(merge.phi(), test.mux(wire(merge.ifTrue()), wire(merge.ifFalse())));
        }
      } else {
        run(((Region.Operation) step).instruction(), active);
      }
    }
  }

  private void run(Instruction instruction, Wire active) {
    List<Wire> operands =
        instruction.operands().stream()
            .skip(instruction.opcode() == Opcode.CALL ? 1 : 0)
            .map(this::wire)
            .toList();
    switch (instruction.opcode()) {
      case READ -> values.put(instruction, wordsOf(instruction.memory()).read(operands.get(0)));
      case WRITE ->
          wordsOf(instruction.memory())
              .write(
                  active, operands.get(0), operands.get(1), operands.stream().skip(2).findFirst());
      case CALL ->
          call(instruction.callee(), operands, active)
              .forEach(result -> values.put(instruction, result));
      default ->
          values.put(
              instruction, datapaths.inline(m, Computation.of(instruction), operands, forCutting));
    }
  }

  private Wire wire(Value value) {
    return value instanceof Definition
        ? requireNonNull(values.get(value))
        : m.constant(value.type().width(), value instanceof Constant known ? known.bits() : 0);
  }
}
