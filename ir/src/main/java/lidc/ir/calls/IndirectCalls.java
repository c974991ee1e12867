package lidc.ir.calls;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Symbol;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.Edges;
import lidc.ir.flow.Relation;
import lidc.ir.pointer.PointsTo;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * Turns each indirect call into a chain of comparisons and direct calls. The chains grow with the
 * points-to analysis: each round adds the targets that it found, whose calls let more addresses
 * flow. Until no more turn up, a chain ends in a call of nothing, which holds its operands.
 */
final class IndirectCalls {
  private final Function nothing = new Function("nothing", Type.VOID, Location.NONE);
  private final Linker linker;
  private final Diagnostics diagnostics;

  /** What stands for an address of code that comes in through a port. */
  private final Set<Symbol> foreign = new HashSet<>(Set.of(PointsTo.FOREIGN));

  private IndirectCalls(Linker linker, Diagnostics diagnostics) {
    this.linker = linker;
    this.diagnostics = diagnostics;
  }

  /** Completes the linker's copies, and gives what their pointers may point to. */
  static PointsTo resolve(Linker linker, Diagnostics diagnostics) {
    return new IndirectCalls(linker, diagnostics).resolve();
  }

  private PointsTo resolve() {
    Function outside = outsideCaller();
    var chains = new ArrayList<Chain>();
    PointsTo pointsTo;
    boolean grew;
    do {
      var sites = new ArrayList<>(linker.complete());
      // From the end, each instruction moves to a new block only once.
      Collections.reverse(sites);
      List<Chain> added = new ArrayList<>(sites.stream().map(Chain::new).toList());
      Collections.reverse(added);
      chains.addAll(added);
      pointsTo = new PointsTo(Stream.concat(Stream.of(outside), linker.copies().stream()).toList());
      grew = false;
      for (Chain chain : chains) {
        grew |= chain.grow(pointsTo);
      }
    } while (grew);
    for (Chain chain : chains) {
      chain.check(pointsTo);
    }
    chains.forEach(Chain::close);
    linker.copies().forEach(Edges::removeUnreachable);
    return pointsTo;
  }

  /** A function that calls the top one, with an external object behind each pointer. */
  private Function outsideCaller() {
    Function top = linker.top();
    var operands = new ArrayList<Value>(List.of(new Address(top)));
    for (Parameter parameter : top.parameters()) {
      Shape shape = parameter.shape();
      var object =
          new Variable(parameter.name(), Variable.Storage.EXTERNAL, shape, parameter.location());
      if (shape.element().isVoid() && shape.elementBytes() <= 1) {
        foreign.add(object);
      }
      operands.add(
          parameter.type().isPointer() ? new Address(object) : new Undefined(parameter.type()));
    }
    var caller = new Function("outside", Type.VOID, top.location());
    Builder builder = Builder.atEnd(caller.addBlock("entry"), top.location());
    builder.emit(Opcode.CALL, top.returnType(), operands);
    builder.ret(List.of());
    return caller;
  }

  /** What one indirect call has become so far. */
  private final class Chain {
    private final Function caller;
    private final Instruction rest;
    private final Block join;
    private final @Nullable Instruction result;
    private final Set<Function> targets = new HashSet<>();
    private @Nullable Block lastTest;

    Chain(CallGraph.Site site) {
      caller = site.caller();
      Instruction call = site.call();
      join = Edges.splitAfter(caller, call);
      Block end = Edges.split(caller, call.block(), join);
      var operands = new ArrayList<Value>(List.of(new Address(nothing)));
      operands.addAll(call.operands());
      rest = Builder.atEnd(end, call.location()).emit(Opcode.CALL, call.type(), operands);
      result = call.userCount() == 0 ? null : Builder.atEnd(join, call.location()).phi(call.type());
      if (result != null) {
        result.addIncoming(end, rest);
        call.replaceUsesWith(result);
      }
      call.erase();
    }

    private Value pointer() {
      return rest.operand(1);
    }

    private List<Value> arguments() {
      return rest.operands().stream().skip(2).toList();
    }

    boolean grow(PointsTo pointsTo) {
      int known = targets.size();
      for (Symbol symbol : pointsTo.of(pointer()).places().keySet()) {
        if (symbol instanceof Function target
            && Linker.fits(rest, arguments(), target)
            && targets.add(target)) {
          add(target);
        }
      }
      return targets.size() > known;
    }

    private void add(Function target) {
      Block end = rest.block();
      Block test = Edges.split(caller, end.predecessors().get(0), end);
      Block arm = caller.addBlock(target.name());
      test.terminator().erase();
      Builder testing = Builder.atEnd(test, rest.location());
      testing.branch(testing.compare(Opcode.EQ, pointer(), new Address(target)), arm, end);
      lastTest = test;

      var operands = new ArrayList<Value>(List.of(new Address(target)));
      operands.addAll(arguments());
      Builder calling = Builder.atEnd(arm, rest.location());
      Instruction call = calling.emit(Opcode.CALL, target.returnType(), operands);
      calling.jump(join);
      if (result != null) {
        result.addIncoming(arm, call);
      }
      linker.link(caller, call);
    }

    void check(PointsTo pointsTo) {
      Set<Symbol> places = pointsTo.of(pointer()).places().keySet();
      if (!Collections.disjoint(places, foreign)) {
        refuse(
            "this function pointer comes in through a port, and the circuit cannot run code outside itself; pass a number, and choose the function by it");
      } else if (targets.isEmpty() && !isNeverReached(pointsTo)) {
        refuse(
            places.stream().anyMatch(Function.class::isInstance)
                ? "no function that this pointer can hold has the type of this call; give them the same parameters and result"
                : "the circuit never gives this pointer a function to call; set it in the top function or in its initialiser");
      }
    }

    /** Whether the call stands under a test for null, of a pointer that is never anything else. */
    private boolean isNeverReached(PointsTo pointsTo) {
      return new Guards(caller)
          .at(rest.block()).stream()
              .anyMatch(
                  test ->
                      !test.allows(Relation.Ordering.EQUAL)
                          && test.right().equals(new Constant(Type.POINTER, 0))
                          && pointsTo.of(test.left()).places().isEmpty());
    }

    private void refuse(String message) {
      diagnostics.error(rest.location(), message);
    }

    /** The last target needs no test: C leaves a call of anything else undefined. */
    void close() {
      rest.replaceWith(new Undefined(rest.type()));
      if (lastTest != null) {
        var comparison = (Instruction) lastTest.terminator().operand(0);
        Edges.keepOnly(lastTest, lastTest.successors().get(0));
        comparison.erase();
      }
    }
  }
}
