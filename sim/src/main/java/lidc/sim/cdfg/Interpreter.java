package lidc.sim.cdfg;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Symbol;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.sim.cdfg.AddressSpace.Layout;
import org.jspecify.annotations.Nullable;

/**
 * Runs the functions of a program over byte memory. Undefined behaviour to which lidc gives a value
 * gets a warning; any other ends the run with a located {@link CheckFailedException}, after which
 * the interpreter is not to be used again.
 */
public final class Interpreter {
  private static final int DEEPEST_CALL = 250_000;
  private static final int FREE_DEPTH = 4;
  private static final int DEEPEST_CALLBACK = 100;
  private static final long STACK_BYTES = 256L << 20;
  private static final Layout STACK_BLOCK = Layout.unsized("a block on the stack");
  private static final Layout EXTRA_ARGUMENTS = Layout.unsized("the extra arguments");

  /** A function, and what runs when it is called. */
  private static final class Callee {
    final Function function;
    @Nullable HostFunction host;
    @Nullable HotSpots code;

    Callee(Function function) {
      this.function = function;
    }
  }

  private final Warnings warnings;
  private final AddressSpace memory;
  private final StepLimit limit = new StepLimit();
  private final Map<Symbol, Long> addresses = new HashMap<>();

  /** By object number, less one: functions are the first objects. */
  private final List<Callee> callees = new ArrayList<>();

  private final long warm;
  private int depth;
  private int callbackDepth;
  private long stackBytes;

  /** Lays out and initialises the variables. One that is defined nowhere starts as zeros. */
  public Interpreter(Program program, Diagnostics diagnostics) {
    this(program, diagnostics, HotSpots.WARM);
  }

  /** {@code warm} is the number of steps after which a stretch of code becomes bytecode. */
  Interpreter(Program program, Diagnostics diagnostics, long warm) {
    this.warm = warm;
    warnings = new Warnings(diagnostics);
    memory = new AddressSpace(warnings);
    for (Function function : program.functions()) {
      Layout layout = Layout.unsized("the function '" + function.name() + "'");
      addresses.put(function, memory.allocate(0, layout, function.location()));
      callees.add(new Callee(function));
    }
    for (Variable variable : program.variables()) {
      long size = Math.max(variable.shape().bytes(), variable.initialBytes().length);
      Layout layout = Layout.of(variable.name(), variable.shape());
      addresses.put(variable, memory.allocate(size, layout, variable.location()));
    }
    program.variables().forEach(this::initialise);
  }

  private void initialise(Variable variable) {
    long address = addressOf(variable);
    memory.write(address, variable.initialBytes(), variable.location());
    for (Variable.Relocation relocation : variable.relocations()) {
      long target = addressOf(relocation.target()) + relocation.addend();
      memory.store(address + relocation.offset(), Long.BYTES, target, variable.location());
    }
  }

  public AddressSpace memory() {
    return memory;
  }

  public StepLimit stepLimit() {
    return limit;
  }

  /** The address of a function, or of a variable that is not local. */
  public long addressOf(Symbol symbol) {
    return requireNonNull(addresses.get(symbol), symbol.name());
  }

  /** From now on calls of the function go to {@code host}; or, if that is null, to its body. */
  public void bind(Function function, @Nullable HostFunction host) {
    calleeAt(addressOf(function), function.location()).host = host;
  }

  /** Calls a function, and gives its result, or 0 if it has none. */
  public long call(Function function, long... arguments) {
    return call(addressOf(function), function.location(), arguments);
  }

  /** Calls through a pointer, as if from {@code at}. A host function may do so too. */
  public long call(long pointer, Location at, long... arguments) {
    Callee callee = calleeAt(pointer, at);
    if (++callbackDepth > DEEPEST_CALLBACK) {
      throw AddressSpace.fault(at, "calls through the C library nest too deeply");
    }
    try {
      return callee.host == null
          ? run(enter(callee, arguments, null, at))
          : callee.host.run(new HostCall(callee.function.name(), arguments, at, memory));
    } finally {
      callbackDepth--;
    }
  }

  private long run(Frame outermost) {
    Frame frame = outermost;
    while (true) {
      Step step = runToCallOrReturn(frame);
      if (step.kind == Step.Kind.CALL) {
        frame = call(step, frame);
        continue;
      }
      long result = step.list.length == 0 ? 0 : frame.slots[step.a];
      leave(frame);
      if (frame.caller == null) {
        return result;
      }
      frame = frame.caller;
      deliver(result, frame);
    }
  }

  private Step runToCallOrReturn(Frame frame) {
    Step[] steps = frame.routine.steps();
    long[] slots = frame.slots;
    int next = frame.code.run(frame, frame.next, 1);
    while (true) {
      Step step = steps[next++];
      switch (step.kind) {
        case MOVE -> slots[step.result] = slots[step.a];
        case PURE -> slots[step.result] = step.evaluate(slots);
        case DIVIDE_OR_SHIFT -> {
          warnings.check(step, slots[step.a], slots[step.b]);
          slots[step.result] = step.evaluate(slots);
        }
        case OFFSET -> slots[step.result] = AddressSpace.offset(slots[step.a], slots[step.b]);
        case LOAD ->
            slots[step.result] =
                memory.load(slots[step.a], step.type.bytes(), frame.placeOf(step))
                    & step.type.mask();
        case STORE ->
            memory.store(slots[step.a], step.type.bytes(), slots[step.b], frame.placeOf(step));
        case ALLOCATE -> slots[step.result] = allocate(frame, step);
        case VARARGS -> slots[step.result] = extraArguments(frame, step.location);
        case JUMP, BRANCH -> next = frame.code.run(frame, step.follow(slots, limit), step.result);
        case CALL, RETURN -> {
          frame.next = next;
          return step;
        }
        case READ, WRITE, PRINT ->
            throw new IllegalStateException("a program has no word memories");
      }
    }
  }

  /** Starts a call, and gives the frame that runs next. */
  private Frame call(Step step, Frame caller) {
    limit.spend(1, step.location);
    Callee callee = calleeAt(caller.slots[step.a], step.location);
    long[] arguments = new long[step.list.length];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = caller.slots[step.list[i]];
    }
    if (callee.host == null) {
      return enter(callee, arguments, caller, caller.placeOf(step));
    }
    var call = new HostCall(callee.function.name(), arguments, step.location, memory);
    deliver(callee.host.run(call), caller);
    return caller;
  }

  private static void deliver(long result, Frame caller) {
    Step call = caller.routine.steps()[caller.next - 1];
    if (!call.type.isVoid()) {
      caller.slots[call.result] = result & call.type.mask();
    }
  }

  private Callee calleeAt(long pointer, Location at) {
    int number = AddressSpace.numberOf(pointer);
    if (number < 1 || number > callees.size() || AddressSpace.offsetOf(pointer) != 0) {
      throw AddressSpace.fault(
          at, "call through " + (pointer == 0 ? "a null pointer" : "a pointer to no function"));
    }
    return callees.get(number - 1);
  }

  private Frame enter(Callee callee, long[] arguments, @Nullable Frame caller, Location at) {
    if (callee.code == null) {
      var machine = new Stretch.Machine(memory, warnings, limit);
      callee.code = new HotSpots(decode(callee.function, at), machine, warm);
    }
    Routine routine = callee.code.routine();
    // The first calls are free, so that 'main' may have arrays as large as memory allows.
    stackBytes += depth < FREE_DEPTH ? 0 : routine.stackBytes();
    if (++depth > DEEPEST_CALL || stackBytes > STACK_BYTES) {
      throw AddressSpace.fault(
          at,
          "stack overflow: this call of '" + callee.function.name() + "' is " + depth + " deep");
    }
    var frame = new Frame(callee.code, arguments, caller, at);
    for (Routine.Local local : routine.locals()) {
      Variable variable = local.variable();
      frame.slots[local.slot()] =
          own(frame, variable.shape().bytes(), local.layout(), variable.location());
    }
    return frame;
  }

  private Routine decode(Function function, Location at) {
    if (!function.isDefined()) {
      throw AddressSpace.fault(
          at, "'" + function.name() + "' is defined in no source file, nor in lidc's C library");
    }
    return Decoder.decode(function, this::addressOf, wordMemory -> 0);
  }

  private void leave(Frame frame) {
    frame.objects.forEach(memory::release);
    depth--;
    stackBytes -= depth < FREE_DEPTH ? 0 : frame.routine.stackBytes();
  }

  private long allocate(Frame frame, Step step) {
    Long earlier = frame.slots[step.result];
    if (step.source.operands().size() > 1 && frame.objects.remove(earlier)) {
      memory.release(earlier);
    }
    return own(frame, frame.slots[step.a], STACK_BLOCK, step.location);
  }

  private long own(Frame frame, long size, Layout layout, Location at) {
    long pointer = memory.allocate(size, layout, at);
    frame.objects.add(pointer);
    return pointer;
  }

  private long extraArguments(Frame frame, Location at) {
    int named = frame.routine.function().parameters().size();
    int count = Math.max(frame.arguments.length - named, 0);
    long pointer = own(frame, (long) Long.BYTES * count, EXTRA_ARGUMENTS, at);
    for (int i = 0; i < count; i++) {
      memory.store(pointer + (long) Long.BYTES * i, Long.BYTES, frame.arguments[named + i], at);
    }
    return pointer;
  }
}
