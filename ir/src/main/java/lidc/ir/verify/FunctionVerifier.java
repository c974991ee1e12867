package lidc.ir.verify;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Definition;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Symbol;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.DominatorTree;

/** Checks the blocks, types, uses and dominance of one function. */
final class FunctionVerifier {
  private final Function function;
  private final List<Type> results;
  private final Set<Block> blocks;
  private final Set<Symbol> locals;

  /** Each definition's place in the function's text; parameters come before all instructions. */
  private final Map<Definition, Integer> positions = new LinkedHashMap<>();

  FunctionVerifier(Function function, List<Type> results) {
    this.function = function;
    this.results = results;
    this.blocks = new LinkedHashSet<>(function.blocks());
    this.locals = new HashSet<>(function.locals());
  }

  static boolean isLocal(Address address) {
    return address.symbol() instanceof Variable variable
        && variable.storage() == Variable.Storage.LOCAL;
  }

  void verify() {
    if (!function.isDefined()) {
      return;
    }
    function.parameters().forEach(parameter -> positions.put(parameter, positions.size()));
    List<Instruction> instructions = function.instructions();
    instructions.forEach(instruction -> positions.put(instruction, positions.size()));
    blocks.forEach(this::verifyBlock);
    instructions.forEach(this::verifyInstruction);
    verifyUseLists(instructions);
    DominatorTree dominators = DominatorTree.of(function);
    instructions.forEach(instruction -> verifyDominance(instruction, dominators));
  }

  /** A phi uses each operand at the end of a predecessor. Unreachable uses are free. */
  private void verifyDominance(Instruction user, DominatorTree dominators) {
    for (int i = 0; i < user.operands().size(); i++) {
      Instruction use = user.opcode() == Opcode.PHI ? user.blocks().get(i).terminator() : user;
      if (user.operand(i) instanceof Instruction source && dominators.isReachable(use.block())) {
        boolean dominates =
            source.block().equals(use.block())
                ? requireNonNull(positions.get(source)) < requireNonNull(positions.get(use))
                : dominators.dominates(source.block(), use.block());
        if (!dominates) {
          throw fault(user, "is not dominated by its operand, " + describe(source));
        }
      }
    }
  }

  private void verifyBlock(Block block) {
    if (!block.isTerminated()) {
      throw fault("block " + block + " has no terminator");
    }
    List<Block> predecessors = block.predecessors();
    if (block.equals(function.entry()) && !predecessors.isEmpty()) {
      throw fault("the entry has a predecessor");
    }
    if (!blocks.containsAll(predecessors)) {
      throw fault("block " + block + " has a predecessor outside the function");
    }
    var expected = new HashSet<>(predecessors);
    boolean amongPhis = true;
    for (Instruction instruction : block.instructions()) {
      Opcode opcode = instruction.opcode();
      amongPhis &= opcode == Opcode.PHI;
      require(
          !opcode.isTerminator() || instruction.equals(block.terminator()),
          instruction,
          "is not last in its block");
      if (opcode == Opcode.PHI) {
        require(amongPhis, instruction, "follows an instruction that is not a phi");
        require(
            instruction.operands().size() == expected.size()
                && expected.equals(new HashSet<>(instruction.blocks())),
            instruction,
            "does not have one operand for each predecessor");
      }
    }
  }

  private void verifyInstruction(Instruction instruction) {
    List<Type> types = instruction.operands().stream().map(Value::type).toList();
    if (!TypeRules.hold(instruction)) {
      throw fault(instruction, "cannot make " + instruction.type() + " of " + types);
    }
    if (instruction.opcode() == Opcode.RETURN && !types.equals(results)) {
      throw fault(instruction, "gives " + types + " in place of " + results);
    }
    int named =
        switch (instruction.opcode()) {
          case JUMP -> 1;
          case BRANCH -> 2;
          case PHI -> types.size();
          default -> 0;
        };
    List<Block> targets = instruction.blocks();
    if (targets.size() != named || new HashSet<>(targets).size() != named) {
      throw fault(instruction, "must name " + named + " different blocks");
    }
    require(blocks.containsAll(targets), instruction, "names a block outside the function");
    for (Value operand : instruction.operands()) {
      if (operand instanceof Definition definition) {
        require(positions.containsKey(definition), instruction, "uses a value that is not there");
      } else if (operand instanceof Address address && isLocal(address)) {
        require(locals.contains(address.symbol()), instruction, "uses a local that is not there");
      }
    }
  }

  private void verifyUseLists(List<Instruction> instructions) {
    var users = new HashMap<Value, Set<Instruction>>();
    for (Instruction user : instructions) {
      for (Value operand : user.operands()) {
        users.computeIfAbsent(operand, unused -> new HashSet<>()).add(user);
      }
    }
    for (Definition definition : positions.keySet()) {
      if (!users.getOrDefault(definition, Set.of()).equals(new HashSet<>(definition.users()))) {
        throw fault(describe(definition) + " has a user outside the function, or misses one");
      }
    }
  }

  private void require(boolean holds, Instruction instruction, String fault) {
    if (!holds) {
      throw fault(instruction, fault);
    }
  }

  private IllegalStateException fault(Instruction instruction, String fault) {
    return fault(describe(instruction) + " " + fault);
  }

  private IllegalStateException fault(String fault) {
    return new IllegalStateException("invalid CDFG in " + function.name() + ": " + fault);
  }

  private static String describe(Definition definition) {
    String name = definition.name().isEmpty() ? "" : " %" + definition.name();
    String place = definition.location().isKnown() ? " (" + definition.location() + ")" : "";
    return definition instanceof Instruction instruction
        ? instruction.opcode().mnemonic() + name + " in block " + instruction.block() + place
        : "parameter" + name + place;
  }
}
