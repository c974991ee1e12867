package lidc.sim.token;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Memory;
import lidc.ir.format.Printout;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.source.Diagnostic;
import lidc.sim.call.CheckFailedException;
import lidc.sim.call.KernelRunner;
import lidc.sim.call.MemoryWords;
import lidc.sim.external.ExternalCalls;
import org.jspecify.annotations.Nullable;

/**
 * The meaning of a handshake circuit. Channels are queues, and any node that has its tokens may
 * fire. The order is random, so a result that depends on timing shows. After each call, every
 * channel must hold its initial tokens again.
 */
public final class TokenInterpreter implements KernelRunner {
  /** A node's input queues, its consumers, and the value that it holds. */
  private static final class Actor {
    final Node node;
    final List<ArrayDeque<Long>> inputs = new ArrayList<>();
    final List<List<Channel.Use>> consumers;
    long held;
    boolean isListed;

    Actor(Node node) {
      this.node = node;
      this.consumers = node.outputs().stream().map(Channel::uses).toList();
      node.inputs().forEach(input -> inputs.add(new ArrayDeque<>()));
    }

    boolean has(int input) {
      return !inputs.get(input).isEmpty() || node.input(input).isConstant();
    }

    long peek(int input) {
      return node.input(input).producer().unit() instanceof Unit.Source source
          ? source.bits()
          : inputs.get(input).element();
    }

    long take(int input) {
      long value = peek(input);
      inputs.get(input).poll();
      return value;
    }
  }

  private final Circuit circuit;
  private final Map<Node, Actor> actors = new LinkedHashMap<>();
  private final List<Actor> listed = new ArrayList<>();
  private final Map<Memory, long[]> words = new HashMap<>();
  private final Map<Scope, Actor> callers = new HashMap<>();
  private final Printout printout = new Printout();
  private final ExternalCalls externals = new ExternalCalls();
  private final SplittableRandom random;
  private final long initialTokens;
  private long tokens;
  private @Nullable List<Long> results;

  public TokenInterpreter(Circuit circuit, long seed) {
    this.circuit = circuit;
    this.random = new SplittableRandom(seed);
    circuit.nodes().forEach(node -> actors.put(node, new Actor(node)));
    for (Memory memory : circuit.memories()) {
      if (memory.kind() != Memory.Kind.OUTSIDE) {
        words.put(memory, Arrays.copyOf(memory.initialWords(), 1 << memory.addressWidth()));
      }
    }
    for (Actor actor : actors.values()) {
      Unit unit = actor.node.unit();
      for (int i = 0; i < unit.initialTokens() && !(unit instanceof Unit.Window); i++) {
        emit(
            actor,
            0,
            unit instanceof Unit.State state
                ? state.bits()
                : unit instanceof Unit.Prime prime && prime.first() ? 1 : 0);
      }
    }
    drain();
    initialTokens = tokens;
  }

  @Override
  public Outcome call(long[] inputs, long[][] arrays) {
    for (int i = 0; i < arrays.length; i++) {
      words.put(circuit.signature().arrays().get(i).memory(), arrays[i]);
    }
    results = null;
    start(circuit.root(), inputs);

    drain();
    if (results == null) {
      throw failure("the call never ends");
    }
    if (tokens != initialTokens) {
      throw failure("the call leaves " + tokens + " tokens, not " + initialTokens);
    }
    return new Outcome(results, 0, printout.take());
  }

  private void start(Scope function, long[] arguments) {
    Actor entry = requireNonNull(actors.get(circuit.entryOf(function)));
    emit(entry, 0, 0);
    for (int i = 0; i < arguments.length; i++) {
      emit(entry, i + 1, arguments[i]);
    }
  }

  private void drain() {
    while (!listed.isEmpty()) {
      Collections.swap(listed, random.nextInt(listed.size()), listed.size() - 1);
      Actor actor = listed.remove(listed.size() - 1);
      actor.isListed = false;
      if (fire(actor)) {
        list(actor);
      }
    }
  }

  private boolean fire(Actor actor) {
    Unit unit = actor.node.unit();
    if (unit instanceof Unit.Chooser chooser) {
      return actor.has(0) && choose(actor, chooser.chosenInput(actor.peek(0) != 0));
    }
    if (unit instanceof Unit.Window window) {
      return lend(actor, window);
    }
    long[] values = new long[actor.inputs.size()];
    if (!IntStream.range(0, values.length).allMatch(actor::has)) {
      return false;
    }
    Arrays.setAll(values, input -> take(actor, input));
    apply(actor, values);
    return true;
  }

  /** The actor holds the number of credits that are out. */
  private boolean lend(Actor actor, Unit.Window window) {
    if (actor.has(1) && window.tokens() - actor.held > actor.peek(1)) {
      take(actor, 1);
      actor.held++;
      emit(actor, 0, 0);
      return true;
    }
    if (actor.has(0) && actor.held > 0) {
      take(actor, 0);
      actor.held--;
      return true;
    }
    return false;
  }

  private boolean choose(Actor actor, int input) {
    if (input != 0) {
      if (!actor.has(input)) {
        return false;
      }
      actor.held = take(actor, input);
    }
    take(actor, 0);
    emit(actor, 0, actor.held);
    return true;
  }

  private void apply(Actor actor, long[] values) {
    Unit unit = actor.node.unit();
    if (unit instanceof Unit.Operator operator) {
      emit(actor, 0, operator.computation().apply(values));
    } else if (unit instanceof Unit.Folded folded) {
      emit(actor, 0, folded.computation().apply(values));
    } else if (unit instanceof Unit.Shared shared) {
      emit(actor, 0, shared.computation().apply(values));
    } else if (unit instanceof Unit.Island island) {
      long[] computed = island.apply(values);
      IntStream.range(0, computed.length).forEach(i -> emit(actor, i, computed[i]));
    } else if (unit instanceof Unit.Filter filter) {
      if (filter.opensOn() == (values[0] != 0)) {
        emit(actor, 0, values[1]);
      }
    } else if (unit instanceof Unit.Store store && store.memory().kind() == Memory.Kind.CONSOLE) {
      if (results != null) {
        throw failure("text is printed after the call has ended");
      }
      printout.print(store.memory().formats(), values[0], values[1]);
      emit(actor, 0, 0);
    } else if (unit instanceof Unit.Access access) {
      access(actor, requireNonNull(words.get(access.memory())), values);
    } else if (unit instanceof Unit.Extern extern) {
      long[] arguments = Arrays.copyOfRange(values, 1, values.length);
      emit(actor, 0, externals.call(circuit.blockOf(extern), arguments, actor.node.location()));
    } else if (unit instanceof Unit.Call call) {
      Scope function = circuit.scopes().get(call.function());
      if (callers.put(function, actor) != null) {
        throw failure("two calls of '" + function + "' overlap");
      }
      start(function, Arrays.copyOfRange(values, 1, values.length));
    } else if (unit instanceof Unit.Exit && callers.containsKey(actor.node.scope())) {
      Actor caller = requireNonNull(callers.remove(actor.node.scope()));
      emit(caller, 0, values[values.length - 1]);
      emit(caller, 1, 0);
    } else if (unit instanceof Unit.Exit) {
      results = Arrays.stream(values).skip(1).boxed().toList();
    } else {
      for (Channel output : actor.node.outputs()) {
        emit(actor, output.index(), output.width() == 0 ? 0 : values[0]);
      }
    }
  }

  private void access(Actor actor, long[] memory, long[] values) {
    if (results != null
        && ((Unit.Access) actor.node.unit()).memory().kind() == Memory.Kind.OUTSIDE) {
      throw failure("'" + actor.node.name() + "' is accessed after the call has ended");
    }
    Unit.Access unit = (Unit.Access) actor.node.unit();
    if (!(unit instanceof Unit.Store store)) {
      emit(actor, 0, MemoryWords.read(unit.memory(), memory, values[0]));
      emit(actor, 1, 0);
      return;
    }
    long strobes = store.strobed() ? values[values.length - 1] : MemoryWords.ALL_BYTES;
    MemoryWords.write(unit.memory(), memory, values[0], values[1], strobes);
    emit(actor, 0, 0);
  }

  private long take(Actor actor, int input) {
    tokens -= actor.node.input(input).isConstant() ? 0 : 1;
    return actor.take(input);
  }

  private void emit(Actor producer, int output, long value) {
    for (Channel.Use use : producer.consumers.get(output)) {
      Actor consumer = requireNonNull(actors.get(use.node()));
      consumer.inputs.get(use.input()).add(value);
      tokens++;
      list(consumer);
    }
  }

  private void list(Actor actor) {
    if (!actor.isListed) {
      actor.isListed = true;
      listed.add(actor);
    }
  }

  private CheckFailedException failure(String message) {
    return new CheckFailedException(
        Diagnostic.error(circuit.root().location(), "in the token interpreter, " + message));
  }
}
