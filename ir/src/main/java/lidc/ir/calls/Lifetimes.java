package lidc.ir.calls;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.pointer.PointsTo;
import lidc.ir.pointer.Transfers;

/**
 * Decides whether one object can stand for all results of an allocation. It can if each result is
 * dead before the next is made; calls that are open together have locals of their own anyway.
 */
final class Lifetimes {
  private final CallGraph graph;
  private final PointsTo pointsTo;
  private final Map<Variable, Function> owners = new HashMap<>();
  private final Set<Variable> heap = new HashSet<>();

  /** For each object, those in which its address may be stored. */
  private final Map<Variable, Set<Variable>> holders = new HashMap<>();

  /** Each request must be the last thing that its block does. */
  Lifetimes(List<Allocation> allocations, CallGraph graph, PointsTo pointsTo) {
    this.graph = graph;
    this.pointsTo = pointsTo;
    allocations.stream()
        .filter(allocation -> Allocation.takesFromHeap(allocation.request()))
        .forEach(allocation -> heap.add(allocation.object()));
    var copies = new HashMap<Variable, Set<Variable>>();
    for (Function function : graph.functions()) {
      function.locals().forEach(local -> owners.put(local, function));
      for (Instruction instruction : function.instructions()) {
        if (instruction.opcode() == Opcode.STORE) {
          relate(instruction.operand(1), instruction.operand(0), holders);
        } else if (Transfers.isTransfer(instruction)) {
          relate(instruction.operand(2), instruction.operand(1), copies);
        }
      }
    }
    holders.replaceAll((object, direct) -> closure(direct, copies));
  }

  private void relate(Value from, Value to, Map<Variable, Set<Variable>> relation) {
    for (Variable object : pointsTo.of(from).objects()) {
      relation.computeIfAbsent(object, unused -> new HashSet<>()).addAll(pointsTo.of(to).objects());
    }
  }

  private static Set<Variable> closure(Set<Variable> start, Map<Variable, Set<Variable>> relation) {
    var reached = new HashSet<>(start);
    var work = new ArrayDeque<>(start);
    while (!work.isEmpty()) {
      relation.getOrDefault(work.remove(), Set.of()).stream()
          .filter(reached::add)
          .forEach(work::add);
    }
    return reached;
  }

  /** Where the one object can live, if anywhere. */
  Optional<Variable.Storage> storage(Allocation allocation) {
    Set<Variable> reaching = closure(Set.of(allocation.object()), holders);
    if (overlapsInLoop(allocation, reaching)) {
      return Optional.empty();
    }
    if (!heap.contains(allocation.object())
        || !outlivesCall(allocation.function(), reaching)
        || isAlwaysFreed(allocation)) {
      return Optional.of(Variable.Storage.LOCAL);
    }
    boolean outlivesTop =
        !graph.top().name().equals("main") && !owners.keySet().containsAll(reaching);
    return runsOnce(allocation.function()) && !outlivesTop
        ? Optional.of(Variable.Storage.STATIC)
        : Optional.empty();
  }

  private boolean overlapsInLoop(Allocation allocation, Set<Variable> reaching) {
    Block block = allocation.request().block();
    if (!blocksAfter(block, unfreed(allocation)).contains(block)) {
      return false;
    }
    List<Instruction> pointers =
        allocation.function().instructions().stream()
            .filter(value -> pointsInto(value, reaching))
            .toList();
    return holders.containsKey(allocation.object())
        || !new Liveness(pointers, List.of(block)).atEnd(block).isEmpty();
  }

  private boolean isAlwaysFreed(Allocation allocation) {
    return blocksAfter(allocation.request().block(), unfreed(allocation)).stream()
        .noneMatch(block -> block.terminator().opcode() == Opcode.RETURN);
  }

  private static Predicate<Block> unfreed(Allocation allocation) {
    List<Value> result = List.of(new Address(allocation.object()));
    return block ->
        block.instructions().stream()
            .noneMatch(
                call -> Allocation.isRelease(call) && CallGraph.arguments(call).equals(result));
  }

  private boolean outlivesCall(Function function, Set<Variable> reaching) {
    Set<Function> ancestors = graph.ancestors(function);
    for (Variable holder : reaching) {
      Function owner = owners.get(holder);
      if (owner == null
          || (reaching.size() > 1 && ancestors.contains(owner))
          || (heap.contains(holder) && !owner.equals(function))) {
        return true;
      }
    }
    return function.instructions().stream()
        .filter(end -> end.opcode() == Opcode.RETURN)
        .anyMatch(end -> end.operands().stream().anyMatch(value -> pointsInto(value, reaching)));
  }

  private boolean pointsInto(Value value, Set<Variable> objects) {
    return pointsTo.of(value).objects().stream().anyMatch(objects::contains);
  }

  /** Whether one call of the top function calls this one at most once. */
  private boolean runsOnce(Function function) {
    Function callee = function;
    while (!graph.isRecursive(callee) && graph.sitesOf(callee).size() == 1) {
      CallGraph.Site site = graph.sitesOf(callee).get(0);
      Block block = site.call().block();
      if (blocksAfter(block, any -> true).contains(block)) {
        return false;
      }
      callee = site.caller();
    }
    return graph.sitesOf(callee).isEmpty();
  }

  /** The blocks that control can enter after {@code start}, passing only through open ones. */
  private static Set<Block> blocksAfter(Block start, Predicate<Block> open) {
    var reached = new HashSet<Block>();
    var work = new ArrayDeque<>(start.successors());
    while (!work.isEmpty()) {
      Block block = work.remove();
      if (open.test(block) && reached.add(block)) {
        work.addAll(block.successors());
      }
    }
    return reached;
  }
}
