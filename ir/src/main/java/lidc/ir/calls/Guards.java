package lidc.ir.calls;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.Fact;
import lidc.ir.flow.Relation;

/** The comparisons whose outcome is known at a place, from the nearest branches that lead to it. */
final class Guards {
  private static final int MOST_BLOCKS = 200;
  private static final int MOST_OPERATORS = 8;
  private static final Set<String> NEVER_RETURN =
      Set.of("exit", "_Exit", "abort", "__builtin_trap", "__assert_fail");

  private final DominatorTree dominators;
  private final Set<Block> deadEnds = new HashSet<>();
  private final Map<Block, List<Relation>> known = new HashMap<>();

  Guards(Function function) {
    dominators = DominatorTree.of(function);
    for (Block block : dominators.reversePostOrder()) {
      if ((!block.equals(function.entry()) && deadEnds.containsAll(block.predecessors()))
          || block.instructions().stream()
              .anyMatch(call -> CallGraph.callsDeclared(call, NEVER_RETURN))) {
        deadEnds.add(block);
      }
    }
  }

  boolean isLoopHeader(Block block) {
    return block.predecessors().stream().anyMatch(from -> dominators.dominates(block, from));
  }

  List<Relation> at(Block block) {
    return known.computeIfAbsent(block, this::collect);
  }

  List<Relation> onEdge(Block from, Block to) {
    return Stream.concat(decided(from, to).stream(), at(from).stream()).toList();
  }

  List<Relation> given(Value condition, boolean holds) {
    var relations = new LinkedHashSet<Relation>();
    addConsequences(new Fact(condition, holds), relations, MOST_OPERATORS);
    return List.copyOf(relations);
  }

  /** A phi, as of {@code a && b}, also tells which way control came, if only one way fits. */
  private void addConsequences(Fact start, Set<Relation> relations, int operators) {
    for (Fact fact : start.consequences()) {
      fact.relation().ifPresent(relations::add);
      if (operators > 0
          && fact.condition() instanceof Instruction phi
          && phi.opcode() == Opcode.PHI
          && !isLoopHeader(phi.block())) {
        Value opposite = fact.holds() ? Constant.FALSE : Constant.TRUE;
        List<Block> ways =
            phi.blocks().stream().filter(from -> !phi.incoming(from).equals(opposite)).toList();
        if (ways.size() == 1) {
          Block way = ways.get(0);
          addConsequences(new Fact(phi.incoming(way), fact.holds()), relations, operators - 1);
          Block fork = dominators.immediateDominator(phi.block());
          for (Block at = way;
              at != null && !at.equals(fork);
              at = dominators.immediateDominator(at)) {
            Fact.onEntryTo(at).ifPresent(taken -> addConsequences(taken, relations, operators - 1));
          }
        }
      }
    }
  }

  private List<Relation> collect(Block start) {
    var relations = new ArrayList<Relation>();
    Block block = start;
    for (int i = 0; i < MOST_BLOCKS && block != null; i++) {
      List<Block> ways = block.predecessors();
      ways.removeIf(deadEnds::contains);
      if (ways.size() == 1) {
        relations.addAll(decided(ways.get(0), block));
        block = ways.get(0);
      } else {
        block = dominators.immediateDominator(block);
      }
    }
    return relations;
  }

  private List<Relation> decided(Block from, Block to) {
    Instruction branch = from.terminator();
    return branch.opcode() == Opcode.BRANCH
        ? given(branch.operand(0), branch.blocks().get(0).equals(to))
        : List.of();
  }
}
