package lidc.ir.calls;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.Edges;
import lidc.ir.opt.PromoteVariables;

/**
 * The bodies of a recursion in one function. A call is a jump to the start of a body, and a return
 * is a jump to the place that the stack names. Arguments and results travel in locals, which are
 * promoted at the end.
 */
final class MergedFunction {
  /** Where a body starts, and the locals for those of its parameters that vary, by position. */
  private record Start(Block block, Map<Integer, Address> parameters) {}

  private final Recursion recursion;
  private final Function merged;
  private final Block prologue;
  private final Block returning;
  private final Map<Function, Start> starts = new HashMap<>();
  private final Map<Type, Address> results = new HashMap<>();
  private final List<Instruction> tailCalls = new ArrayList<>();
  private final List<Instruction> stackedCalls = new ArrayList<>();
  private final List<Variable> frames = new ArrayList<>();

  private MergedFunction(Recursion recursion, Function entry) {
    this.recursion = recursion;
    merged = Copies.heading(entry, entry.parameters().size() - recursion.accumulators().size());
    prologue = merged.addBlock("entry");
    returning = merged.addBlock("return");
  }

  /** A function that does what a call of {@code entry} from outside does. */
  static Function of(Recursion recursion, Function entry) {
    return new MergedFunction(recursion, entry).build(entry);
  }

  private Function build(Function entry) {
    var arguments = new ArrayList<Value>(merged.parameters());
    arguments.addAll(recursion.accumulators());
    var invariants = new HashMap<Value, Value>();
    recursion
        .invariants(entry)
        .forEach(
            (parameter, origin) ->
                invariants.put(parameter, arguments.get(entry.parameters().indexOf(origin))));
    for (Function member : recursion.members()) {
      copy(member, invariants);
      if (!member.equals(entry)) {
        member.pragmas().stream()
            .filter(pragma -> !pragma.name().equals("inline"))
            .forEach(merged::addPragma);
      }
    }
    tailCalls.forEach(TailCalls::dropReturn);
    redirectReturns();

    Block exit = stackedCalls.isEmpty() ? returning : addStack();
    Builder leaving = Builder.atEnd(exit, merged.location());
    Type type = merged.returnType();
    leaving.ret(type.isVoid() ? List.of() : List.of(leaving.load(type, result(type))));
    tailCalls.forEach(call -> replace(call, call.block()));
    enter(entry, arguments, Builder.atEnd(prologue, merged.location()));
    new PromoteVariables().run(merged);
    return merged;
  }

  private void copy(Function member, Map<Value, Value> invariants) {
    var start = new Start(merged.addBlock(member.name()), new LinkedHashMap<>());
    starts.put(member, start);
    Builder builder = Builder.atEnd(start.block(), member.location());
    var arguments = new ArrayList<Value>();
    for (Parameter parameter : member.parameters()) {
      Value argument = invariants.get(parameter);
      if (argument == null) {
        Address local = CallStack.scalar(merged, parameter.name(), parameter.type());
        start.parameters().put(arguments.size(), local);
        Instruction load = builder.load(parameter.type(), local);
        load.setName(parameter.name());
        argument = load;
      }
      arguments.add(argument);
    }
    int locals = merged.locals().size();
    int blocks = merged.blocks().size();
    builder.jump(Copies.body(member, arguments, merged));
    merged.locals().stream().skip(locals).forEach(frames::add);
    merged.blocks().stream()
        .skip(blocks)
        .flatMap(block -> block.instructions().stream())
        .filter(call -> recursion.members().contains(CallGraph.target(call)))
        .forEach(call -> (recursion.isTail(call, member) ? tailCalls : stackedCalls).add(call));
  }

  private void redirectReturns() {
    for (Instruction end : merged.instructions()) {
      if (end.opcode() == Opcode.RETURN) {
        Builder builder = Builder.atEnd(end.block(), end.location());
        end.operands().forEach(value -> builder.store(result(value.type()), value));
        end.erase();
        builder.jump(returning);
      }
    }
  }

  /** Wires the calls that are returned to, and gives the block for the outermost return. */
  private Block addStack() {
    var resumes = new ArrayList<Block>();
    for (int i = stackedCalls.size() - 1; i >= 0; i--) {
      Instruction call = stackedCalls.get(i);
      Block resume = Edges.splitAfter(merged, call);
      if (call.userCount() > 0) {
        call.replaceUsesWith(
            Builder.atStart(resume, call.location()).load(call.type(), result(call.type())));
      }
      resumes.add(resume);
    }
    Collections.reverse(resumes);
    var stack = new CallStack(merged, recursion.depth(), stackedCalls, frames);
    for (int site = 0; site < stackedCalls.size(); site++) {
      Instruction call = stackedCalls.get(site);
      call.block().terminator().erase();
      replace(call, stack.push(site));
    }
    returning.setLoop(new LoopSource("return", stackedCalls.get(0).location(), List.of()));
    return stack.pop(returning, resumes);
  }

  private void replace(Instruction call, Block from) {
    Block start = requireNonNull(starts.get(call.callee())).block();
    if (start.loop() == null) {
      start.setLoop(new LoopSource("recursion", call.location(), List.of()));
    }
    enter(call.callee(), CallGraph.arguments(call), Builder.atEnd(from, call.location()));
    call.replaceWith(new Undefined(call.type()));
  }

  private void enter(Function member, List<Value> arguments, Builder builder) {
    Start start = requireNonNull(starts.get(member));
    start.parameters().forEach((position, local) -> builder.store(local, arguments.get(position)));
    builder.jump(start.block());
  }

  private Address result(Type type) {
    return results.computeIfAbsent(type, unused -> CallStack.scalar(merged, "result", type));
  }
}
