package lidc.ir.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Definition;
import lidc.ir.cdfg.ExternalBlock;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.AccessOrder;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.opt.bits.RealWidths;

/** Turns the instructions of one function into units, and knows the channel of each value. */
final class Operations {
  private final Circuit circuit;
  private final Map<Function, Integer> scopeNumbers;
  private final LoweringPlan.Options options;
  private final Router router;
  private final Ordering ordering;
  private final Awaited awaited;
  private final AccessTokens tokens;
  private final Set<Memory> competing;
  private final Set<Memory> states;
  private final Map<Memory, Node> stateUnits = new HashMap<>();
  private final Map<Value, Channel> channels = new HashMap<>();

  Operations(
      Circuit circuit,
      Map<Function, Integer> scopeNumbers,
      LoweringPlan.Options options,
      Router router,
      Ordering ordering,
      Awaited awaited,
      AccessTokens tokens,
      Set<Memory> competing,
      Set<Memory> states) {
    this.states = states;
    this.competing = competing;
    this.tokens = tokens;
    this.circuit = circuit;
    this.scopeNumbers = scopeNumbers;
    this.options = options;
    this.router = router;
    this.ordering = ordering;
    this.awaited = awaited;
  }

  static List<Integer> widths(List<? extends Value> values) {
    return values.stream().map(value -> value.type().width()).toList();
  }

  void define(Value value, Channel channel) {
    channels.put(value, channel);
  }

  void lower(Instruction instruction, Frame frame) {
    switch (instruction.opcode()) {
      case READ, WRITE -> {
        if (states.contains(instruction.memory())) {
          lowerState(instruction, frame);
        } else if (instruction.opcode() == Opcode.READ) {
          lowerRead(instruction, frame);
        } else {
          lowerWrite(instruction, frame);
        }
      }
      case CALL -> {
        ExternalBlock external = instruction.external();
        if (external == null) {
          lowerCall(instruction, frame);
        } else {
          lowerExternalCall(instruction, external, frame);
        }
      }
      default -> lowerOperation(instruction, frame.scope());
    }
  }

  private void lowerOperation(Instruction instruction, Scope scope) {
    Computation computation = RealWidths.of(instruction);
    var inputs = new ArrayList<Channel>();
    for (int i = 0; i < computation.operands().size(); i++) {
      if (computation.operands().get(i).immediate().isEmpty()) {
        Channel whole = router.paced(channel(instruction.operand(i), scope), scope);
        inputs.add(lowBits(whole, computation.operands().get(i).type(), instruction, scope));
      }
    }
    var unit =
        new Unit.Operator(
            computation, options.stages().applyAsInt(computation), Unit.Intake.EVERY_CYCLE);
    channels.put(
        instruction,
        circuit.add(unit, scope, instruction.name(), instruction.location(), inputs).output(0));
  }

  private Channel lowBits(Channel whole, Type type, Instruction user, Scope scope) {
    if (whole.width() == type.width()) {
      return whole;
    }
    var cut = Computation.of(Opcode.TRUNC, type, Type.integer(whole.width()));
    var unit = new Unit.Operator(cut, 0, Unit.Intake.EVERY_CYCLE);
    return circuit.add(unit, scope, "", user.location(), List.of(whole)).output(0);
  }

  private void lowerState(Instruction access, Frame frame) {
    Memory memory = access.memory();
    Scope scope = frame.scope();
    if (access.opcode() == Opcode.READ) {
      var unit = new Unit.State(memory.width(), Arrays.copyOf(memory.initialWords(), 1)[0]);
      Node state = circuit.add(unit, scope, memory.name(), access.location(), List.of());
      stateUnits.put(memory, state);
      channels.put(access, router.withTrigger(state.output(0), scope));
    } else {
      Channel next = router.paced(channel(access.operand(1), scope), scope);
      requireNonNull(stateUnits.get(memory)).connect(0, next);
      frame.loose().add(next);
    }
  }

  private void lowerRead(Instruction read, Frame frame) {
    Scope scope = frame.scope();
    Memory memory = read.memory();
    OrderClass orderClass = ordering.classOf(memory);
    boolean isPlanned = tokens.orderOf(read) != null;
    Channel address = operand(read.operand(0), scope);
    var after = new ArrayList<Channel>();
    if (isPlanned) {
      after.addAll(
          tokens.before(
              read,
              List.of(address),
              read.operands().size() > 1 ? channel(read.operand(1), scope) : null,
              scope));
    } else if (orderClass != null) {
      after.add(
          ordering.isExclusive(read)
              ? frame.order().settle(orderClass)
              : frame.order().barrier(orderClass));
    }
    after.add(frame.turns().get(memory));
    after.removeIf(Objects::isNull);
    Channel token =
        after.isEmpty() ? unordered(address, scope) : router.join(after, scope, memory.name());
    int latency =
        memory.kind() == Memory.Kind.OUTSIDE && !memory.isStream()
            ? options.outsideReadLatency()
            : 1;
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
    if (isPlanned) {
      tokens.define(read, done);
    } else if (orderClass == null) {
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
    AccessOrder order = tokens.orderOf(write);
    List<Channel> after =
        order == null
            ? List.of(frame.order().settle(orderClass))
            : tokens.before(write, List.copyOf(inputs), null, scope);
    inputs.add(
        after.isEmpty()
            ? router.source(0, 0, scope)
            : router.join(after, scope, write.memory().name()));
    if (write.hasStrobes()) {
      inputs.add(operand(write.operand(2), scope));
    }
    var unit =
        new Unit.Store(
            write.memory(),
            write.hasStrobes(),
            write.memory().isStream() || competing.contains(write.memory()));
    Node store = circuit.add(unit, scope, write.memory().name(), write.location(), inputs);
    if (order == null) {
      frame.order().setBarrier(orderClass, store.output(0));
    } else {
      tokens.define(write, store.output(0));
    }
  }

  private void lowerCall(Instruction call, Frame frame) {
    Scope scope = frame.scope();
    String name = call.callee().name();
    List<OrderClass> exclusive = ordering.exclusiveClassesOf(call);
    List<OrderClass> read =
        ordering.classesOf(call).stream()
            .filter(orderClass -> !exclusive.contains(orderClass))
            .toList();
    List<Value> arguments = call.operands().subList(1, call.operands().size());
    var inputs = new ArrayList<Channel>();
    inputs.add(
        router.join(
            Stream.concat(
                    exclusive.stream().map(frame.order()::settle),
                    read.stream().map(frame.order()::barrier).filter(Objects::nonNull))
                .distinct()
                .toList(),
            scope,
            name));
    arguments.forEach(argument -> inputs.add(operand(argument, scope)));
    var unit =
        new Unit.Call(
            requireNonNull(scopeNumbers.get(call.callee())),
            widths(arguments),
            call.type().width());
    Node node = circuit.add(unit, scope, name, call.location(), inputs);
    channels.put(call, node.output(0));
    exclusive.forEach(orderClass -> frame.order().setBarrier(orderClass, node.output(1)));
    read.forEach(orderClass -> frame.order().addRead(orderClass, node.output(1), true));
  }

  /** A block with state has one call in the kernel, so its tokens alone keep the order. */
  private void lowerExternalCall(Instruction call, ExternalBlock block, Frame frame) {
    Scope scope = frame.scope();
    List<Channel> arguments =
        call.operands().stream().skip(1).map(argument -> operand(argument, scope)).toList();
    var inputs = new ArrayList<Channel>();
    inputs.add(
        arguments.stream().allMatch(Channel::isConstant)
            ? router.trigger(scope)
            : router.source(0, 0, scope));
    inputs.addAll(arguments);
    Channel result =
        circuit.add(circuit.unitFor(block), scope, block.name(), call.location(), inputs).output(0);
    channels.put(call, result);
    if (!awaited.contains(call)) {
      frame.loose().add(result);
    }
  }

  /** The channel that carries a value in a scope. */
  Channel operand(Value value, Scope scope) {
    return router.bring(channel(value, scope), scope);
  }

  /** The channel on which a value is made; a constant is made anew, in the given scope. */
  Channel channel(Value value, Scope scope) {
    return value instanceof Definition
        ? requireNonNull(channels.get(value))
        : router.source(value.type().width(), bits(value), scope);
  }

  private static long bits(Value value) {
    return value instanceof Constant constant ? constant.bits() : 0;
  }
}
