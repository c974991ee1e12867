package lidc.ir.opt;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Diamond;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.Loop;
import lidc.ir.flow.LoopForest;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.GabowStrongConnectivityInspector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;

/**
 * The cycles of values through loop phis. A phi at the end of a diamond also depends on the
 * diamond's condition.
 */
public final class Recurrences {
  private final LoopForest loops;
  private final Map<Value, Integer> components = new HashMap<>();

  public Recurrences(DominatorTree dominators) {
    loops = LoopForest.of(dominators);
    Graph<Value, DefaultEdge> graph = new DefaultDirectedGraph<>(DefaultEdge.class);
    for (Block block : dominators.reversePostOrder()) {
      if (loops.loopOf(block) != null) {
        for (Instruction user : block.instructions()) {
          user.operands().forEach(operand -> addDependence(graph, operand, user));
        }
        Diamond.endingAt(block, dominators)
            .ifPresent(
                fork -> block.phis().forEach(p -> addDependence(graph, fork.condition(), p)));
      }
    }
    for (Set<Value> component :
        new GabowStrongConnectivityInspector<>(graph).stronglyConnectedSets()) {
      int number = components.size();
      if (component.size() > 1) {
        component.forEach(value -> components.put(value, number));
      }
    }
  }

  private static void addDependence(Graph<Value, DefaultEdge> graph, Value from, Value to) {
    if (from instanceof Instruction) {
      graph.addVertex(from);
      graph.addVertex(to);
      graph.addEdge(from, to);
    }
  }

  boolean contains(Value value) {
    return components.containsKey(value);
  }

  /** Whether a value shares a recurrence with {@code user}, and changes in the user's loop. */
  public boolean isCarried(Value value, Instruction user) {
    Loop loop = loops.loopOf(user.block());
    return loop != null
        && contains(user)
        && Objects.equals(components.get(value), components.get(user))
        && !loop.isInvariant(value);
  }

  /** False in a loop that has {@code #pragma lidc rebalance off}, or that keeps its grouping. */
  boolean mayRegroup(Instruction instruction, Predicate<LoopSource> keepsGrouping) {
    return Stream.ofNullable(loops.loopOf(instruction.block()))
        .flatMap(loop -> Stream.ofNullable(loop.header().loop()))
        .noneMatch(keepsGrouping.or(Recurrences::forbidsRegrouping));
  }

  private static boolean forbidsRegrouping(LoopSource loop) {
    return loop.pragmas().stream()
        .anyMatch(
            pragma -> pragma.name().equals("rebalance") && pragma.options().containsKey("off"));
  }

  /** Lets a new instruction take the place of an old one. */
  void inherit(Instruction old, Value replacement) {
    components.put(replacement, requireNonNull(components.get(old)));
  }
}
