package lidc.ir.opt;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Folding;

/** Runs a function, for comparison with itself after a pass. Pointers may only name variables. */
public final class Evaluator {
  /** All that a caller can observe. */
  public record Outcome(
      List<Long> results, Map<String, Long> outsideWords, List<Long> volatileWords) {}

  private final Map<Value, Long> values = new HashMap<>();
  private final Map<String, Long> outside = new TreeMap<>();
  private final Map<String, Long> inside = new HashMap<>();
  private final List<Long> volatileWords = new ArrayList<>();

  private Evaluator() {}

  /** The outcome, or nothing if the run takes more than {@code fuel} blocks. */
  public static Optional<Outcome> run(Function function, int fuel, long... arguments) {
    var evaluator = new Evaluator();
    for (int i = 0; i < arguments.length; i++) {
      Parameter parameter = function.parameters().get(i);
      evaluator.values.put(parameter, arguments[i] & parameter.type().mask());
    }
    return evaluator.runFrom(function.entry(), fuel);
  }

  private Optional<Outcome> runFrom(Block entry, int fuel) {
    Block block = entry;
    for (int i = 0; i < fuel; i++) {
      block.instructions().forEach(this::execute);
      Instruction terminator = block.terminator();
      if (terminator.opcode() == Opcode.RETURN) {
        List<Long> results = terminator.operands().stream().map(this::valueOf).toList();
        return Optional.of(new Outcome(results, outside, volatileWords));
      }
      boolean first = terminator.opcode() == Opcode.JUMP || valueOf(terminator.operand(0)) != 0;
      Block next = terminator.blocks().get(first ? 0 : 1);
      var arriving = new HashMap<Value, Long>();
      for (Instruction phi : next.phis()) {
        arriving.put(phi, valueOf(phi.incoming(block)));
      }
      values.putAll(arriving);
      block = next;
    }
    return Optional.empty();
  }

  private void execute(Instruction instruction) {
    switch (instruction.opcode()) {
      case PHI, JUMP, BRANCH, RETURN -> {}
      case LOAD -> values.put(instruction, values.getOrDefault(instruction.operand(0), 0L));
      case STORE -> values.put(instruction.operand(0), valueOf(instruction.operand(1)));
      case READ, WRITE -> access(instruction);
      default -> values.put(instruction, Folding.fold(instruction, this::valueOf).bits());
    }
  }

  private void access(Instruction access) {
    Memory memory = access.memory();
    Map<String, Long> words = memory.kind() == Memory.Kind.OUTSIDE ? outside : inside;
    long index = valueOf(access.operand(0));
    String place = memory.name() + index;
    if (access.opcode() == Opcode.WRITE) {
      words.put(place, valueOf(access.operand(1)));
    }
    long[] initial = memory.initialWords();
    long word = words.getOrDefault(place, index < initial.length ? initial[(int) index] : 0);
    values.put(access, word);
    if (access.isVolatile()) {
      volatileWords.add(word);
    }
  }

  private long valueOf(Value value) {
    if (value instanceof Constant constant) {
      return constant.bits();
    }
    return value instanceof Undefined ? 0 : values.get(value);
  }
}
