package lidc.ir.opt;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.BlockOrder;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.Edges;
import lidc.ir.flow.SsaRepair;

/**
 * Turns into SSA values the local variables that are only loaded and stored whole, under one type,
 * and not as volatile. A read before any write is undefined. Keeps the structured form.
 */
public final class PromoteVariables implements FunctionPass {
  @Override
  public String name() {
    return "promote-variables";
  }

  @Override
  public void run(Function function) {
    Edges.removeUnreachable(function);
    DominatorTree dominators = DominatorTree.of(function);
    boolean again = true;
    while (again) {
      again = promoteAll(function, dominators);
    }
  }

  /** Says whether a promoted variable held an address, whose own variable may now be free. */
  private static boolean promoteAll(Function function, DominatorTree dominators) {
    List<Instruction> instructions = BlockOrder.instructions(function);
    Map<Variable, List<Instruction>> accesses = promotableAccesses(function, instructions);
    var loaded = new HashMap<Value, Value>();
    accesses.forEach((variable, list) -> findLoadedValues(variable, list, dominators, loaded));

    // A load may yield another load, which dominates it and so is resolved first.
    for (Instruction load : instructions) {
      Value value = loaded.get(load);
      if (value != null) {
        Value resolved = loaded.getOrDefault(value, value);
        loaded.put(load, resolved);
        load.replaceUsesWith(resolved);
      }
    }
    boolean heldAddress = false;
    for (List<Instruction> list : accesses.values()) {
      for (Instruction access : list) {
        heldAddress |= access.opcode() == Opcode.STORE && access.operand(1) instanceof Address;
        access.erase();
      }
    }
    accesses.keySet().forEach(function::removeLocal);
    return heldAddress;
  }

  private static Map<Variable, List<Instruction>> promotableAccesses(
      Function function, List<Instruction> instructions) {
    var accesses = new LinkedHashMap<Variable, List<Instruction>>();
    function.locals().forEach(local -> accesses.put(local, new ArrayList<>()));
    for (Instruction user : instructions) {
      for (int i = 0; i < user.operands().size(); i++) {
        if (user.operand(i) instanceof Address address
            && address.symbol() instanceof Variable variable) {
          List<Instruction> earlier = accesses.get(variable);
          if (earlier != null && i == 0 && isWholeAccess(user, variable, earlier)) {
            earlier.add(user);
          } else {
            accesses.remove(variable);
          }
        }
      }
    }
    return accesses;
  }

  private static boolean isWholeAccess(
      Instruction access, Variable variable, List<Instruction> earlier) {
    return (access.opcode() == Opcode.LOAD || access.opcode() == Opcode.STORE)
        && !access.isVolatile()
        && accessedType(access).bytes() == variable.shape().bytes()
        && (earlier.isEmpty() || accessedType(earlier.get(0)).equals(accessedType(access)));
  }

  private static Type accessedType(Instruction access) {
    return access.opcode() == Opcode.LOAD ? access.type() : access.operand(1).type();
  }

  private static void findLoadedValues(
      Variable variable,
      List<Instruction> accesses,
      DominatorTree dominators,
      Map<Value, Value> loaded) {
    var lastStored = new LinkedHashMap<Block, Value>();
    var exposed = new ArrayList<Instruction>();
    for (Instruction access : accesses) {
      Value stored = lastStored.get(access.block());
      if (access.opcode() == Opcode.STORE) {
        lastStored.put(access.block(), access.operand(1));
        if (access.operand(1) instanceof Instruction value && value.name().isEmpty()) {
          value.setName(variable.name());
        }
      } else if (stored != null) {
        loaded.put(access, stored);
      } else {
        exposed.add(access);
      }
    }
    if (!exposed.isEmpty()) {
      var model =
          new Instruction(Opcode.PHI, exposed.get(0).type(), List.of(), variable.location());
      model.setName(variable.name());
      var repair = new SsaRepair(dominators, model, lastStored);
      exposed.forEach(load -> loaded.put(load, repair.atStart(load.block())));
    }
  }
}
