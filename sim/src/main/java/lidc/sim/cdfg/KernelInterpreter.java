package lidc.sim.cdfg;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.function.ToIntFunction;
import lidc.ir.cdfg.ExternalBlock;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Signature;
import lidc.ir.format.Printout;
import lidc.sim.call.KernelRunner;
import lidc.sim.call.MemoryWords;
import lidc.sim.external.ExternalCalls;

/** Runs a kernel's CDFG. Its inner memories last from call to call; it has no clock. */
public final class KernelInterpreter implements KernelRunner {
  private final Routine body;
  private final List<Routine> shared;
  private final Memory[] memories;
  private final long[][] words;
  private final int[] arrayNumbers;
  private final StepLimit limit = new StepLimit();
  private final Printout printout = new Printout();
  private final ExternalCalls externals = new ExternalCalls();
  private final long stepsPerCall;
  private KernelObserver observer = KernelObserver.NONE;

  public KernelInterpreter(Kernel kernel) {
    this(kernel, Long.MAX_VALUE);
  }

  /** Stops a call that has done far more work than fits in {@code maxCycles}. */
  public KernelInterpreter(Kernel kernel, long maxCycles) {
    var numbers = new HashMap<Memory, Integer>();
    kernel.memories().forEach(memory -> numbers.put(memory, numbers.size()));
    ToIntFunction<Memory> numberOf = memory -> requireNonNull(numbers.get(memory));
    // A shared function's address is its position.
    List<Routine> routines =
        kernel.functions().stream()
            .map(function -> Decoder.decode(function, kernel.shared()::indexOf, numberOf))
            .toList();
    shared = routines.subList(0, routines.size() - 1);
    body = routines.get(routines.size() - 1);
    memories = kernel.memories().toArray(Memory[]::new);
    words = kernel.memories().stream().map(MemoryWords::atPowerUp).toArray(long[][]::new);
    arrayNumbers =
        kernel.signature().arrays().stream()
            .map(Signature.Array::memory)
            .mapToInt(numberOf)
            .toArray();
    stepsPerCall = StepLimit.stepsFor(maxCycles);
  }

  public void observe(KernelObserver watcher) {
    observer = watcher;
  }

  @Override
  public Outcome call(long[] inputs, long[][] arrays) {
    for (int i = 0; i < arrayNumbers.length; i++) {
      words[arrayNumbers[i]] = arrays[i];
    }
    long[] slots = body.blankFrame().clone();
    List<Parameter> parameters = body.function().parameters();
    for (int i = 0; i < parameters.size(); i++) {
      slots[i] = inputs[i] & parameters.get(i).type().mask();
    }
    limit.allow(stepsPerCall);
    Step exit = run(body, slots);
    return new Outcome(
        Arrays.stream(exit.list).mapToObj(slot -> slots[slot]).toList(), 0, printout.take());
  }

  private void call(Step call, long[] slots) {
    ExternalBlock block = call.source.external();
    if (block == null) {
      callShared(call, slots);
    } else {
      long[] arguments = Arrays.stream(call.list).mapToLong(slot -> slots[slot]).toArray();
      slots[call.result] = externals.call(block, arguments, call.location);
    }
  }

  private void callShared(Step call, long[] slots) {
    Routine callee = shared.get((int) slots[call.a]);
    long[] frame = callee.blankFrame().clone();
    for (int i = 0; i < call.list.length; i++) {
      frame[i] = slots[call.list[i]];
    }
    Step exit = run(callee, frame);
    if (exit.list.length > 0) {
      slots[call.result] = frame[exit.list[0]];
    }
  }

  /** Runs up to a return, and gives it. */
  private Step run(Routine routine, long[] slots) {
    Step[] steps = routine.steps();
    int next = 0;
    while (true) {
      Step step = steps[next++];
      switch (step.kind) {
        case PURE, DIVIDE_OR_SHIFT, OFFSET -> {
          slots[step.result] = step.evaluate(slots);
          if (observer != KernelObserver.NONE && step.source.type().width() == 1) {
            observer.tested(step.source, slots[step.result] != 0);
          }
        }
        case MOVE -> slots[step.result] = slots[step.a];
        case READ -> {
          observer.accessed(step.source, slots[step.a]);
          slots[step.result] = MemoryWords.read(memories[step.c], words[step.c], slots[step.a]);
        }
        case WRITE -> {
          observer.accessed(step.source, slots[step.a]);
          long strobes = step.list.length == 0 ? MemoryWords.ALL_BYTES : slots[step.list[0]];
          MemoryWords.write(memories[step.c], words[step.c], slots[step.a], slots[step.b], strobes);
        }
        case PRINT -> printout.print(step.source.memory().formats(), slots[step.a], slots[step.b]);
        case JUMP -> next = step.follow(slots, limit);
        case BRANCH -> {
          observer.branched(step.source, slots[step.a] != 0);
          next = step.follow(slots, limit);
        }
        case CALL -> call(step, slots);
        case RETURN -> {
          return step;
        }
        default -> throw new IllegalStateException("a kernel has no " + step.opcode.mnemonic());
      }
    }
  }
}
