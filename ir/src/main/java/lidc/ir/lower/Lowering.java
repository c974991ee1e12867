package lidc.ir.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Definition;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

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

  /**
   * A region that is being lowered.
   *
   * @param loose tokens that the end of the call must wait for, and that nothing else takes
   * @param turns the token that gives the next read of a memory its turn at the port
   */
  private record Frame(
      Scope scope, OrderTokens order, List<Channel> loose, Map<Memory, Channel> turns) {}

  private final Circuit circuit;
  private final Map<Function, Integer> scopeNumbers;
  private final Options options;
  private final Router router;
  private final Ordering ordering;
  private final Awaited awaited;
  private final Map<Value, Channel> channels = new HashMap<>();

  private Lowering(
      Circuit circuit,
      Map<Function, Integer> scopeNumbers,
      Options options,
      Ordering ordering,
      Awaited awaited,
      Node entry) {
    this.circuit = circuit;
    this.scopeNumbers = scopeNumbers;
    this.options = options;
    this.ordering = ordering;
    this.awaited = awaited;
    router = new Router(circuit, entry.output(0));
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
    scopeNumbers.forEach(
        (function, number) -> {
          Scope scope = circuit.scopes().get(number);
          Region region = Regions.of(function);
          Instruction end =
              function.instructions().stream()
                  .filter(last -> last.opcode() == Opcode.RETURN)
                  .findFirst()
                  .orElseThrow();
          Node entry =
              circuit.add(
                  new Unit.Entry(widths(function.parameters())),
                  scope,
                  "",
                  function.location(),
                  List.of());
          var lowering =
              new Lowering(
                  circuit,
                  scopeNumbers,
                  options,
                  new Ordering(function, resources),
                  new Awaited(region, end.operands()),
                  entry);
          for (int i = 0; i < function.parameters().size(); i++) {
            entry.output(i + 1).setName(function.parameters().get(i).name());
            lowering.channels.put(function.parameters().get(i), entry.output(i + 1));
          }
          lowering.lowerFunction(region, end, scope);
        });
    return circuit;
  }

  private static List<Integer> widths(List<? extends Value> values) {
    return values.stream().map(value -> value.type().width()).toList();
  }

  private void lowerFunction(Region region, Instruction end, Scope root) {
    Frame frame = frame(root, null);
    lower(region, frame);
    ordering
        .footprint(region)
        .touched()
        .forEach(orderClass -> frame.loose().add(frame.order().settle(orderClass)));
    var inputs = new ArrayList<Channel>();
    inputs.add(
        frame.loose().isEmpty() ? router.trigger(root) : router.join(frame.loose(), root, "done"));
    end.operands().forEach(result -> inputs.add(operand(result, root)));
    circuit.add(new Unit.Exit(widths(end.operands())), root, "", end.location(), inputs);
  }

  private Frame frame(Scope scope, @Nullable Frame outer) {
    var order = new OrderTokens(router, scope, outer == null ? null : outer.order());
    return new Frame(scope, order, new ArrayList<>(), new HashMap<>());
  }

  private void lower(Region region, Frame frame) {
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        lowerConditional(conditional, frame);
      } else if (step instanceof Region.Loop loop) {
        lowerLoop(loop, frame);
      } else {
        Instruction instruction = ((Region.Operation) step).instruction();
        switch (instruction.opcode()) {
          case READ -> lowerRead(instruction, frame);
          case WRITE -> lowerWrite(instruction, frame);
          case CALL -> lowerCall(instruction, frame);
          default -> lowerOperation(instruction, frame.scope());
        }
      }
    }
  }

  private void lowerOperation(Instruction instruction, Scope scope) {
    var operands = new ArrayList<Computation.Operand>();
    var inputs = new ArrayList<Channel>();
    boolean allConstant = instruction.operands().stream().noneMatch(Definition.class::isInstance);
    for (Value value : instruction.operands()) {
      if (value instanceof Definition || (allConstant && inputs.isEmpty())) {
        operands.add(Computation.Operand.variable(value.type()));
        inputs.add(router.paced(channel(value, scope), scope));
      } else {
        operands.add(Computation.Operand.constant(value.type(), bits(value)));
      }
    }
    var computation = new Computation(instruction.opcode(), instruction.type(), operands);
    var unit =
        new Unit.Operator(
            computation, options.stages().applyAsInt(computation), Unit.Intake.EVERY_CYCLE);
    channels.put(
        instruction,
        circuit.add(unit, scope, instruction.name(), instruction.location(), inputs).output(0));
  }

  private void lowerRead(Instruction read, Frame frame) {
    Scope scope = frame.scope();
    Memory memory = read.memory();
    OrderClass orderClass = ordering.classOf(memory);
    var after = new ArrayList<Channel>();
    if (orderClass != null) {
      after.add(
          ordering.isExclusive(read)
              ? frame.order().settle(orderClass)
              : frame.order().barrier(orderClass));
    }
    after.add(frame.turns().get(memory));
    after.removeIf(Objects::isNull);
    Channel address = operand(read.operand(0), scope);
    Channel token =
        after.isEmpty() ? unordered(address, scope) : router.join(after, scope, memory.name());
    int latency = memory.kind() == Memory.Kind.OUTSIDE ? options.outsideReadLatency() : 1;
    Node load =
        circuit.add(
            new Unit.Load(
                memory,
                latency,
                latency + 1,
                ordering.isExclusive(read) || frame.turns().containsKey(memory)),
            scope,
            memory.name(),
            read.location(),
            List.of(address, token));
    channels.put(read, load.output(0));

    Channel done = load.output(1);
    frame.turns().replace(memory, done);
    if (orderClass == null) {
      if (memory.kind() == Memory.Kind.OUTSIDE && !awaited.contains(read)) {
        frame.loose().add(done);
      }
    } else if (ordering.isExclusive(read)) {
      frame.order().setBarrier(orderClass, done);
    } else {
      frame.order().addRead(orderClass, done, true);
    }
  }

  private Channel unordered(Channel address, Scope scope) {
    return address.isConstant() ? router.trigger(scope) : router.source(0, 0, scope);
  }

  private void lowerWrite(Instruction write, Frame frame) {
    Scope scope = frame.scope();
    OrderClass orderClass = requireNonNull(ordering.classOf(write.memory()));
    var inputs = new ArrayList<Channel>();
    inputs.add(operand(write.operand(0), scope));
    inputs.add(operand(write.operand(1), scope));
    inputs.add(frame.order().settle(orderClass));
    if (write.hasStrobes()) {
      inputs.add(operand(write.operand(2), scope));
    }
    var unit = new Unit.Store(write.memory(), write.hasStrobes());
    Node store = circuit.add(unit, scope, write.memory().name(), write.location(), inputs);
    frame.order().setBarrier(orderClass, store.output(0));
  }

  private void lowerCall(Instruction call, Frame frame) {
    Scope scope = frame.scope();
    String name = call.callee().name();
    List<OrderClass> classes = ordering.classesOf(call);
    List<Value> arguments = call.operands().subList(1, call.operands().size());
    var inputs = new ArrayList<Channel>();
    inputs.add(router.join(classes.stream().map(frame.order()::settle).toList(), scope, name));
    arguments.forEach(argument -> inputs.add(operand(argument, scope)));
    var unit =
        new Unit.Call(
            requireNonNull(scopeNumbers.get(call.callee())),
            widths(arguments),
            call.type().width());
    Node node = circuit.add(unit, scope, name, call.location(), inputs);
    channels.put(call, node.output(0));
    classes.forEach(orderClass -> frame.order().setBarrier(orderClass, node.output(1)));
  }

  private void lowerConditional(Region.Conditional conditional, Frame frame) {
    Scope scope = frame.scope();
    Location location = conditional.location();
    Ordering.Footprint footprint = ordering.footprint(conditional);
    footprint.exclusive().forEach(frame.order()::settle);
    Channel condition = router.paced(channel(conditional.condition(), scope), scope);
    Frame yes = frame(router.openArm(scope, condition, true, location), frame);
    Frame no = frame(router.openArm(scope, condition, false, location), frame);
    lower(conditional.ifTrue(), yes);
    lower(conditional.ifFalse(), no);

    for (Region.Merge merge : conditional.merges()) {
      Channel ifTrue = channel(merge.ifTrue(), yes.scope());
      Channel ifFalse = channel(merge.ifFalse(), no.scope());
      channels.put(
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
    Frame frame = frame(scope, outer);
    var feedBacks = new LinkedHashMap<Node, Supplier<Channel>>();
    for (Region.Carried carried : loop.carried()) {
      Node carry =
          router.carry(
              scope,
              channel(carried.initial(), outer.scope()),
              carried.phi().name(),
              scope.location());
      channels.put(carried.phi(), carry.output(0));
      feedBacks.put(carry, () -> channel(carried.next(), scope));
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
    Channel condition = router.paced(channel(loop.condition(), scope), scope);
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

  private Channel operand(Value value, Scope scope) {
    return router.bring(channel(value, scope), scope);
  }

  private Channel channel(Value value, Scope scope) {
    return value instanceof Definition
        ? requireNonNull(channels.get(value))
        : router.source(value.type().width(), bits(value), scope);
  }

  private static long bits(Value value) {
    return value instanceof Constant constant ? constant.bits() : 0;
  }
}
