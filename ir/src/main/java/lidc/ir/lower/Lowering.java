package lidc.ir.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.source.Location;

/**
 * Turns a structured kernel into units. There is no control token: a value goes straight to its
 * consumers, and only order tokens hold side effects in sequence. One token on each input of a
 * region gives one on each output, and leaves the region as it was.
 */
public final class Lowering {
  /**
   * What lowering takes from the command line and the target.
   *
   * @param chainAllAccesses whether all memory accesses keep their program order
   * @param outsideReadLatency cycles from the enable of an outside array to its data
   * @param stages the register stages of each operator
   */
  public record Options(
      boolean chainAllAccesses, int outsideReadLatency, ToIntFunction<Computation> stages) {}

  private final Router router;
  private final Ordering ordering;
  private final Awaited awaited;
  private final Operations operations;

  private Lowering(Router router, Ordering ordering, Awaited awaited, Operations operations) {
    this.router = router;
    this.ordering = ordering;
    this.awaited = awaited;
    this.operations = operations;
  }

  public static Circuit run(Kernel kernel, Options options) {
    var circuit = new Circuit(kernel.signature(), kernel.memories(), kernel.body().location());
    var resources = new Resources(kernel, options.chainAllAccesses());
    // A function whose calls have all been optimised away is left out.
    var scopeNumbers = new LinkedHashMap<>(Map.of(kernel.body(), 0));
    for (Function shared : kernel.body().sharedCallees()) {
      scopeNumbers.put(shared, circuit.scopes().size());
      circuit.addScope(Scope.Kind.FUNCTION, circuit.root(), shared.name(), shared.location(), 1);
    }
    scopeNumbers
        .keySet()
        .forEach(function -> lowerFunction(function, circuit, scopeNumbers, resources, options));
    return circuit;
  }

  private static void lowerFunction(
      Function function,
      Circuit circuit,
      Map<Function, Integer> scopeNumbers,
      Resources resources,
      Options options) {
    Scope scope = circuit.scopes().get(requireNonNull(scopeNumbers.get(function)));
    Region region = Regions.of(function);
    Instruction end = function.firstReturn().orElseThrow();
    Node entry =
        circuit.add(
            new Unit.Entry(Operations.widths(function.parameters())),
            scope,
            "",
            function.location(),
            List.of());
    var router = new Router(circuit, entry.output(0));
    var ordering = new Ordering(function, resources);
    var awaited = new Awaited(region, end.operands());
    var operations = new Operations(circuit, scopeNumbers, options, router, ordering, awaited);
    for (int i = 0; i < function.parameters().size(); i++) {
      entry.output(i + 1).setName(function.parameters().get(i).name());
      operations.define(function.parameters().get(i), entry.output(i + 1));
    }

    var inputs = new ArrayList<Channel>();
    inputs.add(new Lowering(router, ordering, awaited, operations).lowerBody(region, scope));
    end.operands().forEach(result -> inputs.add(operations.operand(result, scope)));
    circuit.add(
        new Unit.Exit(Operations.widths(end.operands())), scope, "", end.location(), inputs);
  }

  /** Gives the token that says that all of the function's work is done. */
  private Channel lowerBody(Region region, Scope scope) {
    Frame frame = Frame.open(router, scope, null);
    lower(region, frame);
    ordering
        .footprint(region)
        .touched()
        .forEach(orderClass -> frame.loose().add(frame.order().settle(orderClass)));
    return frame.loose().isEmpty()
        ? router.trigger(scope)
        : router.join(frame.loose(), scope, "done");
  }

  private void lower(Region region, Frame frame) {
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        lowerConditional(conditional, frame);
      } else if (step instanceof Region.Loop loop) {
        lowerLoop(loop, frame);
      } else {
        operations.lower(((Region.Operation) step).instruction(), frame);
      }
    }
  }

  private void lowerConditional(Region.Conditional conditional, Frame frame) {
    Scope scope = frame.scope();
    Location location = conditional.location();
    Ordering.Footprint footprint = ordering.footprint(conditional);
    footprint.exclusive().forEach(frame.order()::settle);
    Channel condition = router.paced(operations.channel(conditional.condition(), scope), scope);
    Frame yes = Frame.open(router, router.openArm(scope, condition, true, location), frame);
    Frame no = Frame.open(router, router.openArm(scope, condition, false, location), frame);
    lower(conditional.ifTrue(), yes);
    lower(conditional.ifFalse(), no);

    for (Region.Merge merge : conditional.merges()) {
      Channel ifTrue = operations.channel(merge.ifTrue(), yes.scope());
      Channel ifFalse = operations.channel(merge.ifFalse(), no.scope());
      operations.define(
          merge.phi(),
          router.merge(yes.scope(), ifTrue, no.scope(), ifFalse, merge.phi().name(), location));
    }
    for (OrderClass orderClass : footprint.touched()) {
      if (footprint.exclusive().contains(orderClass)) {
        Channel merged =
            mergeTokens(
                yes,
                List.of(yes.order().settle(orderClass)),
                no,
                List.of(no.order().settle(orderClass)),
                orderClass.name());
        frame.order().setBarrier(orderClass, merged);
      } else {
        Channel merged =
            mergeTokens(
                yes,
                yes.order().reads(orderClass),
                no,
                no.order().reads(orderClass),
                orderClass.name());
        frame.order().addRead(orderClass, merged, false);
      }
    }
    if (!yes.loose().isEmpty() || !no.loose().isEmpty()) {
      frame.loose().add(mergeTokens(yes, yes.loose(), no, no.loose(), "done"));
    }
  }

  private Channel mergeTokens(
      Frame yes, List<Channel> ifTrue, Frame no, List<Channel> ifFalse, String name) {
    return router.merge(
        yes.scope(),
        allOf(ifTrue, yes.scope(), name),
        no.scope(),
        allOf(ifFalse, no.scope(), name),
        name,
        yes.scope().location());
  }

  private Channel allOf(List<Channel> tokens, Scope scope, String name) {
    return tokens.isEmpty() ? router.source(0, 0, scope) : router.join(tokens, scope, name);
  }

  private void lowerLoop(Region.Loop loop, Frame outer) {
    Ordering.Footprint footprint = ordering.footprint(loop.body());
    Scope scope = router.openLoop(outer.scope(), loop);
    Frame frame = Frame.open(router, scope, outer);
    var feedBacks = new LinkedHashMap<Node, Supplier<Channel>>();
    for (Region.Carried carried : loop.carried()) {
      Value initial = carried.initial();
      Node carry =
          initial instanceof Undefined || initial.equals(new Constant(initial.type(), 0))
              ? router.carryFromZero(scope, initial.type().width(), carried.phi().name())
              : router.carry(
                  scope,
                  operations.channel(initial, outer.scope()),
                  carried.phi().name(),
                  scope.location());
      operations.define(carried.phi(), carry.output(0));
      feedBacks.put(carry, () -> operations.channel(carried.next(), scope));
    }
    for (OrderClass orderClass : footprint.exclusive()) {
      Node carry =
          router.carry(
              scope, outer.order().settle(orderClass), orderClass.name(), scope.location());
      frame.order().setBarrier(orderClass, carry.output(0));
      feedBacks.put(carry, () -> frame.order().settle(orderClass));
    }
    for (Memory memory : PortTurns.of(loop, ordering)) {
      Node carry =
          router.carry(scope, router.trigger(outer.scope()), memory.name(), scope.location());
      frame.turns().put(memory, carry.output(0));
      feedBacks.put(carry, () -> requireNonNull(frame.turns().get(memory)));
    }

    lower(loop.body(), frame);
    Channel condition = router.paced(operations.channel(loop.condition(), scope), scope);
    router.closeLoop(scope, condition);
    feedBacks.forEach((carry, next) -> router.feedBack(carry, next.get()));

    // A token that leaves after the last iteration follows those of all iterations before it.
    for (OrderClass orderClass : footprint.touched()) {
      if (footprint.exclusive().contains(orderClass)) {
        outer.order().setBarrier(orderClass, frame.order().settle(orderClass));
      } else {
        outer
            .order()
            .addRead(
                orderClass,
                router.join(frame.order().reads(orderClass), scope, orderClass.name()),
                false);
      }
    }
    if (frame.loose().isEmpty() && footprint.touched().isEmpty() && !awaited.contains(loop)) {
      frame.loose().add(condition);
    }
    if (!frame.loose().isEmpty()) {
      outer.loose().add(router.join(frame.loose(), scope, "done"));
    }
  }
}
