package lidc.ir.calls;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Value;

/** Functions that call each other, made ready to be merged. */
final class Recursion {
  private final Set<Function> members;
  private final StackDepths.Depth depth;
  private final List<Constant> accumulators;
  private final Set<Function> lendingFrames = new HashSet<>();

  private Recursion(Set<Function> members, StackDepths.Depth depth) {
    this.members = members;
    this.depth = depth;
    accumulators =
        members.size() == 1
            ? Accumulator.introduce(members.iterator().next()).stream().toList()
            : List.of();
    members.stream().filter(TailCalls::lendsFrame).forEach(lendingFrames::add);
  }

  /** Replaces each recursion by one function for each way into it, and gives the new top. */
  static Function removeAll(CallGraph graph, StackDepths depths) {
    List<Set<Function>> recursions = graph.recursions();
    // Depths depend on callers, so all are chosen before any function changes.
    List<StackDepths.Depth> chosen = recursions.stream().map(depths::choose).toList();
    var merged = new LinkedHashMap<Function, Function>();
    for (int i = 0; i < recursions.size(); i++) {
      var recursion = new Recursion(recursions.get(i), chosen.get(i));
      recursion.firstStackedCall().ifPresent(call -> depths.remark(call, recursion.depth));
      recursion.members.stream()
          .filter(member -> recursion.isEntered(member, graph))
          .forEach(entry -> merged.put(entry, MergedFunction.of(recursion, entry)));
    }
    for (Function function : graph.functions()) {
      for (Instruction call :
          CallGraph.calls(merged.getOrDefault(function, function), merged.keySet())) {
        call.setOperand(0, new Address(requireNonNull(merged.get(call.callee()))));
      }
    }
    return merged.getOrDefault(graph.top(), graph.top());
  }

  Set<Function> members() {
    return members;
  }

  StackDepths.Depth depth() {
    return depth;
  }

  /** The first arguments for the parameters that callers from outside know nothing of. */
  List<Constant> accumulators() {
    return accumulators;
  }

  /** Whether a recursive call, in a member or in its copy, leaves nothing to return to. */
  boolean isTail(Instruction call, Function member) {
    return !lendingFrames.contains(member) && TailCalls.isReturned(call);
  }

  Optional<Instruction> firstStackedCall() {
    return members.stream()
        .flatMap(
            member ->
                CallGraph.calls(member, members).stream().filter(call -> !isTail(call, member)))
        .findFirst();
  }

  private boolean isEntered(Function member, CallGraph graph) {
    return member.equals(graph.top())
        || graph.sitesOf(member).stream().anyMatch(site -> !members.contains(site.caller()));
  }

  /**
   * The parameters that only ever hold one of the arguments of the call from outside, each with the
   * parameter of {@code entry} that takes it. They need no stack.
   */
  Map<Value, Parameter> invariants(Function entry) {
    var origins = new HashMap<Value, Parameter>();
    var varying = new HashSet<Value>();
    entry.parameters().forEach(parameter -> origins.put(parameter, parameter));
    List<Instruction> calls =
        members.stream().flatMap(member -> CallGraph.calls(member, members).stream()).toList();
    int settled;
    do {
      settled = origins.size() + varying.size();
      for (Instruction call : calls) {
        for (int i = 0; i < call.callee().parameters().size(); i++) {
          Parameter parameter = call.callee().parameters().get(i);
          Value argument = call.operand(i + 1);
          Parameter origin = origins.get(argument);
          if (!(argument instanceof Parameter)
              || varying.contains(argument)
              || (origin != null
                  && !origins.computeIfAbsent(parameter, key -> origin).equals(origin))) {
            varying.add(parameter);
          }
        }
      }
    } while (origins.size() + varying.size() > settled);
    origins.keySet().removeAll(varying);
    return origins;
  }
}
