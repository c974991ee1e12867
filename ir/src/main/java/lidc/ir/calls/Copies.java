package lidc.ir.calls;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.BlockOrder;

/** Copies the parts of a function into another. */
final class Copies {
  private Copies() {}

  /** A function without a body, with the first {@code count} parameters of the source. */
  static Function heading(Function source, int count) {
    var copy = new Function(source.name(), source.returnType(), source.location());
    Arrays.stream(Function.Trait.values())
        .filter(trait -> source.has(trait) && trait != Function.Trait.VARIADIC)
        .forEach(copy::add);
    source.pragmas().forEach(copy::addPragma);
    for (Parameter parameter : source.parameters().subList(0, count)) {
      copy.addParameter(
          parameter.name(), parameter.type(), parameter.shape(), parameter.location());
    }
    return copy;
  }

  /**
   * Adds the locals and the reachable blocks of {@code source} to {@code into}.
   *
   * @param arguments what stands for each parameter
   * @return the copy of the entry, to which nothing leads yet
   */
  static Block body(Function source, List<? extends Value> arguments, Function into) {
    var values = new HashMap<Value, Value>();
    for (int i = 0; i < source.parameters().size(); i++) {
      values.put(source.parameters().get(i), arguments.get(i));
    }
    for (Variable local : source.locals()) {
      Variable copy = into.addLocal(local.name(), local.shape(), local.location());
      values.put(new Address(local), new Address(copy));
    }
    var blocks = new HashMap<Block, Block>();
    var copies = new LinkedHashMap<Instruction, Instruction>();
    for (Block block : BlockOrder.reversePostOrder(source)) {
      Block copy = into.addBlock(block.name());
      copy.setLoop(block.loop());
      blocks.put(block, copy);
      for (Instruction instruction : block.instructions()) {
        Instruction blank = instruction.blankCopy();
        copy.append(blank);
        copies.put(instruction, blank);
      }
    }
    values.putAll(copies);
    copies.forEach((instruction, copy) -> fill(instruction, copy, values, blocks));
    return requireNonNull(blocks.get(source.entry()));
  }

  private static void fill(
      Instruction source, Instruction copy, Map<Value, Value> values, Map<Block, Block> blocks) {
    List<Value> operands =
        source.operands().stream().map(operand -> values.getOrDefault(operand, operand)).toList();
    if (source.opcode() != Opcode.PHI) {
      operands.forEach(copy::addOperand);
      source.blocks().forEach(target -> copy.addTarget(requireNonNull(blocks.get(target))));
      return;
    }
    for (int i = 0; i < operands.size(); i++) {
      Block from = blocks.get(source.blocks().get(i));
      if (from != null) {
        copy.addIncoming(from, operands.get(i));
      }
    }
  }
}
