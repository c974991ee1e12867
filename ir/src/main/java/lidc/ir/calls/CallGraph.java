package lidc.ir.calls;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.BlockOrder;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jspecify.annotations.Nullable;

/** The defined functions that direct calls reach from a top function, in the order of discovery. */
final class CallGraph {
  /** A call, and the function in which it stands. */
  record Site(Function caller, Instruction call) {}

  private final Function top;
  private final Map<Function, List<Site>> sites = new LinkedHashMap<>();
  private final Map<Function, Set<Function>> recursions = new LinkedHashMap<>();

  CallGraph(Function top) {
    this.top = top;
    var graph = new DefaultDirectedGraph<Function, DefaultEdge>(null, DefaultEdge::new, false);
    var work = new ArrayDeque<>(List.of(top));
    graph.addVertex(top);
    sites.put(top, new ArrayList<>());
    while (!work.isEmpty()) {
      Function caller = work.remove();
      for (Instruction call : BlockOrder.instructions(caller)) {
        Function callee = target(call);
        if (callee != null && callee.isDefined()) {
          if (graph.addVertex(callee)) {
            work.add(callee);
          }
          graph.addEdge(caller, callee);
          sites.computeIfAbsent(callee, unused -> new ArrayList<>()).add(new Site(caller, call));
        }
      }
    }
    findRecursions(graph);
  }

  private void findRecursions(Graph<Function, DefaultEdge> graph) {
    var components = new HashMap<Function, Set<Function>>();
    for (Set<Function> found :
        new KosarajuStrongConnectivityInspector<>(graph).stronglyConnectedSets()) {
      var ordered = new LinkedHashSet<Function>();
      found.stream()
          .filter(member -> found.size() > 1 || graph.containsEdge(member, member))
          .forEach(member -> components.put(member, ordered));
    }
    for (Function function : functions()) {
      Set<Function> component = components.get(function);
      if (component != null) {
        component.add(function);
        recursions.put(function, component);
      }
    }
  }

  /** The function that an instruction calls directly, if it does. */
  static @Nullable Function target(Instruction instruction) {
    return instruction.opcode() == Opcode.CALL
            && instruction.operand(0) instanceof Address address
            && address.symbol() instanceof Function callee
        ? callee
        : null;
  }

  /** Whether an instruction calls a function that has one of these names and no body. */
  static boolean callsDeclared(Instruction instruction, Set<String> names) {
    Function callee = target(instruction);
    return callee != null && !callee.isDefined() && names.contains(callee.name());
  }

  static List<Value> arguments(Instruction call) {
    return List.copyOf(call.operands().subList(1, call.operands().size()));
  }

  /** The direct calls, in one function, of any of some others. */
  static List<Instruction> calls(Function caller, Set<Function> callees) {
    return caller.instructions().stream()
        .filter(call -> target(call) != null && callees.contains(call.callee()))
        .toList();
  }

  Function top() {
    return top;
  }

  Set<Function> functions() {
    return Collections.unmodifiableSet(sites.keySet());
  }

  List<Site> sitesOf(Function callee) {
    return sites.getOrDefault(callee, List.of());
  }

  boolean isRecursive(Function function) {
    return recursions.containsKey(function);
  }

  /** The largest sets of functions in which each can lead to a call of each, and of itself. */
  List<Set<Function>> recursions() {
    return recursions.entrySet().stream()
        .filter(member -> member.getValue().iterator().next().equals(member.getKey()))
        .map(Map.Entry::getValue)
        .toList();
  }

  /** The functions that may be waiting for a call of this one to return. */
  Set<Function> ancestors(Function function) {
    var ancestors = new LinkedHashSet<Function>();
    var work = new ArrayDeque<>(List.of(function));
    while (!work.isEmpty()) {
      sitesOf(work.remove()).stream().map(Site::caller).filter(ancestors::add).forEach(work::add);
    }
    return ancestors;
  }
}
