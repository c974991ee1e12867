package lidc.ir.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.AccessOrder;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.region.Region;
import lidc.ir.source.Location;

/**
 * Turns a structured kernel into units. There is no control token: a value goes straight to its
 * consumers, and only order tokens hold side effects in sequence. One token on each input of a
 * region gives one on each output, and leaves the region as it was.
 */
final class Lowering {
  private final Router router;
  private final OrderPlan plan;
  private final Ordering ordering;
  private final Awaited awaited;
  private final AccessTokens tokens;
  private final Operations operations;

  /** Starts one function with its entry. */
  Lowering(
      LoweringPlan kernel,
      LoweringPlan.FunctionPlan function,
      Circuit circuit,
      Map<Function, Integer> scopeNumbers) {
    Function source = function.function();
    Scope scope = circuit.scopes().get(requireNonNull(scopeNumbers.get(source)));
    Node entry =
        circuit.add(
            new Unit.Entry(Operations.widths(source.parameters()), scope.overlapsRuns()),
            scope,
            "",
            source.location(),
            List.of());
    router = new Router(circuit, entry.output(0));
    plan = function.order();
    ordering = function.ordering();
    awaited = function.awaited();
    tokens = new AccessTokens(plan, router);
    operations =
        new Operations(
            circuit,
            scopeNumbers,
            kernel.options(),
            router,
            ordering,
            awaited,
            tokens,
            kernel.competing(),
            kernel.states());
    for (int i = 0; i < source.parameters().size(); i++) {
      entry.output(i + 1).setName(source.parameters().get(i).name());
      operations.define(source.parameters().get(i), entry.output(i + 1));
    }
  }

  /** Lowers the body, and ends it with the exit. */
  void run(LoweringPlan.FunctionPlan function, Circuit circuit, Scope scope) {
    Instruction end = function.end();
    var inputs = new ArrayList<>(List.of(lowerBody(function.body(), scope)));
    end.operands().forEach(result -> inputs.add(operations.operand(result, scope)));
    circuit.add(
        new Unit.Exit(Operations.widths(end.operands())), scope, "", end.location(), inputs);
  }

  /** Gives the token that says that all of the function's work is done. */
  private Channel lowerBody(Region region, Scope scope) {
    Frame frame = Frame.open(router, scope, null);
    Set<OrderClass> touched = ordering.footprint(region).touched();
    // Where calls overlap, the accesses of each wait for those of the one before.
    var turns = new LinkedHashMap<Node, Supplier<Channel>>();
    for (OrderClass orderClass : scope.overlapsRuns() ? touched : Set.<OrderClass>of()) {
      Node turn = router.delay(0, 1, scope, orderClass.name(), scope.location());
      frame.order().setBarrier(orderClass, router.withTrigger(turn.output(0), scope));
      turns.put(turn, () -> frame.order().settle(orderClass));
    }
    for (AccessOrder order : scope.overlapsRuns() ? plan.of(region) : List.<AccessOrder>of()) {
      String name = ordering.classOf(order).name();
      Node turn = router.delay(0, 1, scope, name, scope.location());
      Channel entry = router.withTrigger(turn.output(0), scope);
      tokens.start(order, entry);
      turns.put(
          turn,
          () ->
              router.join(
                  Stream.concat(tokens.end(order).stream(), Stream.of(entry)).toList(),
                  scope,
                  name));
    }
    lower(region, frame);
    touched.forEach(orderClass -> frame.loose().add(frame.order().settle(orderClass)));
    plan.of(region).forEach(order -> frame.loose().addAll(tokens.end(order)));
    turns.forEach((turn, end) -> turn.connect(0, end.get()));
    return frame.loose().isEmpty()
        ? router.trigger(scope)
        : router.join(frame.loose(), scope, "done");
  }

  private void lower(Region region, Frame frame) {
    tokens.open(region, frame.scope());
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
    List<Scope> arms = router.openArms(scope, condition, location);
    Frame yes = Frame.open(router, arms.get(0), frame);
    Frame no = Frame.open(router, arms.get(1), frame);
    if (conditional.isTrueArmLate()) {
      yes.scope().markLate();
    }
    lower(conditional.ifTrue(), yes);
    lower(conditional.ifFalse(), no);

    for (Region.Merge merge : conditional.merges()) {
      if (merge.phi().onlyKeepsHistory()) {
        continue;
      }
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
    if (loop.carried().stream()
        .anyMatch(
            value -> value.phi().onlyKeepsHistory() || DelayLines.keepsHistory(value.initial()))) {
      scope.markHistory();
    }
    Frame frame = Frame.open(router, scope, outer);
    var feedBacks = new LinkedHashMap<Node, Supplier<Channel>>();
    Map<Instruction, DelayLines.Tap> taps = DelayLines.of(loop);
    var delays = new LinkedHashMap<Node, Value>();
    taps.forEach(
        (phi, tap) -> {
          if (!phi.users().stream()
              .allMatch(user -> taps.containsKey(user) || user.onlyKeepsHistory())) {
            Node delay =
                router.delay(
                    phi.type().width(), tap.iterations(), scope, phi.name(), scope.location());
            operations.define(phi, router.withTrigger(delay.output(0), scope));
            delays.put(delay, tap.source());
          }
        });
    for (Region.Carried carried : loop.carried()) {
      if (taps.containsKey(carried.phi()) || carried.phi().onlyKeepsHistory()) {
        continue;
      }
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

    var entries = new LinkedHashMap<AccessOrder, Channel>();
    plan.of(loop.body())
        .forEach(order -> entries.put(order, outer.order().settle(ordering.classOf(order))));
    entries.forEach(tokens::start);
    lower(loop.body(), frame);
    Channel condition = router.paced(operations.channel(loop.condition(), scope), scope);
    router.closeLoop(scope, condition);
    feedBacks.forEach((carry, next) -> router.feedBack(carry, next.get()));

    delays.forEach((delay, source) -> delay.connect(0, operations.operand(source, scope)));
    tokens.close(loop.body());
    entries.forEach(
        (order, entry) -> {
          boolean waited =
              order.first().stream()
                  .anyMatch(
                      access -> plan.places().of(loop.body()).alwaysRuns(plan.places().of(access)));
          List<Channel> ends =
              Stream.concat(tokens.end(order).stream(), waited ? Stream.of() : Stream.of(entry))
                  .toList();
          outer
              .order()
              .setBarrier(
                  ordering.classOf(order),
                  router.join(ends, outer.scope(), ordering.classOf(order).name()));
        });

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
    if (frame.loose().isEmpty()
        && footprint.touched().isEmpty()
        && !awaited.contains(loop)
        && loop.body().operations().noneMatch(step -> step.opcode() == Opcode.WRITE)) {
      frame.loose().add(condition);
    }
    if (!frame.loose().isEmpty()) {
      outer.loose().add(router.join(frame.loose(), scope, "done"));
    }
  }
}
