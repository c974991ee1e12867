package lidc.ir.flow;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Definition;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;

/**
 * Puts one variable that has several definitions into SSA form. A phi is made only in the iterated
 * dominance frontier of the definitions, and only once a query needs it, so the form is minimal and
 * pruned. Where no definition arrives, the value is {@link Undefined}.
 */
public final class SsaRepair {
  private final DominatorTree dominators;
  private final Definition model;
  private final Map<Block, Value> definitions = new LinkedHashMap<>();
  private final Set<Block> joins;
  private final Map<Block, Instruction> phis = new HashMap<>();
  private final Deque<Instruction> unfilled = new ArrayDeque<>();

  /** From each position in the dominator tree's preorder on: the nearest definition or join. */
  private final NavigableMap<Integer, Optional<Block>> nearest = new TreeMap<>();

  /**
   * Prepares for queries, without changing the function.
   *
   * @param model gives new phis their type, name and location
   * @param definitions the variable's value at the end of each block that sets it
   */
  public SsaRepair(
      DominatorTree dominators, Definition model, Map<Block, ? extends Value> definitions) {
    this.dominators = dominators;
    this.model = model;
    this.definitions.putAll(definitions);
    this.definitions.keySet().removeIf(block -> !dominators.isReachable(block));
    joins = dominators.iteratedFrontier(this.definitions.keySet());

    var sources = new TreeSet<Block>(Comparator.comparingInt(dominators::subtreeStart));
    sources.addAll(this.definitions.keySet());
    sources.addAll(joins);
    nearest.put(0, Optional.empty());
    for (Block source : sources) {
      int end = dominators.subtreeEnd(source);
      nearest.put(end, nearestAt(end));
      nearest.put(dominators.subtreeStart(source), Optional.of(source));
    }
  }

  /**
   * Mends every use that its definition no longer dominates. On the paths that bypass the
   * definition, the use gets {@link Undefined}.
   */
  public static void restoreDominance(Function function) {
    DominatorTree dominators = DominatorTree.of(function);
    for (Instruction value : BlockOrder.instructions(function)) {
      List<Instruction> strays = value.users();
      strays.removeIf(user -> dominatesUses(dominators, value, user));
      if (!strays.isEmpty()) {
        var repair = new SsaRepair(dominators, value, Map.of(value.block(), value));
        strays.forEach(user -> repair.rewrite(user, value));
      }
    }
  }

  /** The variable's value when a block starts. */
  public Value atStart(Block block) {
    Block above = dominators.isReachable(block) ? dominators.immediateDominator(block) : null;
    if (above == null) {
      return new Undefined(model.type());
    }
    return completed(joins.contains(block) ? phiOf(block) : lookUp(above));
  }

  /** The variable's value when a block ends. */
  public Value atEnd(Block block) {
    return completed(lookUp(block));
  }

  /**
   * Replaces {@code old}, among the operands of {@code user}, by the variable's value there. A user
   * in a defining block is taken to follow the definition.
   */
  public void rewrite(Instruction user, Value old) {
    for (int i = 0; i < user.operands().size(); i++) {
      if (user.operand(i).equals(old)) {
        user.setOperand(i, atEnd(placeOfUse(user, i)));
      }
    }
  }

  private static boolean dominatesUses(DominatorTree tree, Instruction value, Instruction user) {
    for (int i = 0; i < user.operands().size(); i++) {
      if (user.operand(i).equals(value) && !tree.dominates(value.block(), placeOfUse(user, i))) {
        return false;
      }
    }
    return true;
  }

  private static Block placeOfUse(Instruction user, int operand) {
    return user.opcode() == Opcode.PHI ? user.blocks().get(operand) : user.block();
  }

  private Optional<Block> nearestAt(int position) {
    return requireNonNull(nearest.floorEntry(position)).getValue();
  }

  private Value lookUp(Block block) {
    Optional<Block> source =
        dominators.isReachable(block)
            ? nearestAt(dominators.subtreeStart(block))
            : Optional.empty();
    if (source.isEmpty()) {
      return new Undefined(model.type());
    }
    Value defined = definitions.get(source.get());
    return defined != null ? defined : phiOf(source.get());
  }

  private Instruction phiOf(Block join) {
    Instruction phi = phis.get(join);
    if (phi == null) {
      phi = Builder.atEnd(join, model.location()).phi(model.type());
      phi.setName(model.name());
      phis.put(join, phi);
      unfilled.add(phi);
    }
    return phi;
  }

  private Value completed(Value result) {
    while (!unfilled.isEmpty()) {
      Instruction phi = unfilled.pop();
      phi.block().predecessors().forEach(from -> phi.addIncoming(from, lookUp(from)));
    }
    return result;
  }
}
