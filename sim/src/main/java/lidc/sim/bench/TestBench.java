package lidc.sim.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.util.Collections;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Signature;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.call.KernelRunner;
import lidc.sim.call.Spool;
import lidc.sim.cdfg.HostCall;
import lidc.sim.cdfg.Interpreter;
import lidc.sim.cdfg.StepLimit;
import lidc.sim.libc.CRuntime;
import lidc.sim.libc.Console;
import lidc.sim.libc.ProgramExit;
import org.jspecify.annotations.Nullable;

/**
 * Runs a program, and checks each call of its top function: the C source is the reference, and
 * every runner must give the same outputs and arrays. A bench makes one run. A failed check is a
 * {@link CheckFailedException}; the cycles of the calls up to it stay available.
 */
public final class TestBench {
  /** What {@code main} may do between two calls, however low the cycle limit. */
  private static final long LEAST_BENCH_STEPS = 1_000_000_000;

  private final Program program;
  private final Function top;
  private final Signature signature;
  private final Signature banked;
  private final List<NamedRunner> runners;
  private final Console console;
  private final Diagnostics diagnostics;
  private final Spool cycles = new Spool();
  private boolean guardsWrites;
  private long stepsPerCall = Long.MAX_VALUE;
  private @Nullable KernelRunner reference;

  /**
   * Prepares a run.
   *
   * @param program as the front end gave it, with {@code top} among its functions
   * @param runners at least one; the last is the circuit. The caller closes them.
   */
  public TestBench(
      Program program,
      Function top,
      Signature signature,
      List<NamedRunner> runners,
      Console console,
      Diagnostics diagnostics) {
    if (runners.isEmpty()) {
      throw new IllegalArgumentException("a test bench needs a runner");
    }
    this.program = program;
    this.top = top;
    this.signature = signature.withWholeArrays();
    banked = signature;
    this.runners =
        runners.stream()
            .map(named -> new NamedRunner(named.name(), adapted(named.runner(), signature)))
            .toList();
    this.console = console;
    this.diagnostics = diagnostics;
  }

  private static KernelRunner adapted(KernelRunner runner, Signature signature) {
    return BankedRunner.of(StreamedRunner.of(runner, signature), signature);
  }

  /** Stops C code that does far more work than fits in that many cycles. */
  public void limitCycles(long maxCycles) {
    stepsPerCall = StepLimit.stepsFor(maxCycles);
  }

  /** Takes the expected results from a runner, for a circuit that need not round as C does. */
  public void useReference(KernelRunner runner) {
    reference = adapted(runner, banked);
  }

  /** Drops each write past its object, for a circuit that does so. */
  public void guardWrites() {
    guardsWrites = true;
  }

  private CRuntime startRuntime() {
    var runtime = new CRuntime(program, console, diagnostics);
    if (guardsWrites) {
      runtime.interpreter().memory().guardWrites();
    }
    return runtime;
  }

  public boolean hasMain() {
    return program.definition("main").isPresent();
  }

  /** The circuit's cycles in each call that it has finished. */
  public List<Long> cycles() {
    return Collections.unmodifiableList(cycles);
  }

  /**
   * Runs {@code main}, and gives its exit code.
   *
   * @param argv the program's name, then its arguments
   */
  public int runMain(List<String> argv) {
    Function main = program.definition("main").orElseThrow();
    int status;
    try (var runtime = startRuntime()) {
      Interpreter interpreter = runtime.interpreter();
      var shared = new SharedGlobals(program, main, top, signature, interpreter, diagnostics);
      shared.rejectPlainWrites();
      intercept(runtime, shared::rejectChanges);
      status = runtime.runMain(main, argv);
    }
    if (cycles.isEmpty()) {
      String ending = status == 0 ? "" : "; it ended with code " + status;
      throw new CheckFailedException(
          Diagnostic.error(
              main.location(),
              "'main' never called '" + top.name() + "', so nothing was checked" + ending));
    }
    return status;
  }

  /**
   * Makes one call without a {@code main}, and prints its outputs and written arrays. A
   * free-running function is called until it has read all tokens.
   *
   * @param assignments each {@code NAME=VALUE} or {@code NAME=@FILE}
   * @param files gives the text of a named file, or rejects the input
   */
  public void runWithArguments(List<String> assignments, UnaryOperator<String> files) {
    try (var runtime = startRuntime()) {
      Interpreter interpreter = runtime.interpreter();
      var arguments =
          new GivenArguments(top, signature, interpreter, runtime.queues(), diagnostics);
      intercept(runtime, () -> {});
      try {
        long[] values = arguments.layOut(assignments, files);
        long result;
        long waiting;
        do {
          waiting = arguments.unreadTokens();
          result = interpreter.call(top, values);
        } while (signature.calls() == Signature.Calls.FREE_RUNNING
            && arguments.unreadTokens() > 0
            && arguments.unreadTokens() < waiting);
        runtime.print(arguments.outputs(result) + arguments.writtenArrays());
      } catch (ProgramExit exit) {
        runtime.print("status = " + exit.getMessage() + "\n" + arguments.writtenArrays());
        if (exit.status() != 0) {
          throw new CheckFailedException(
              Diagnostic.error(exit.location(), "the program called " + exit.getMessage()));
        }
      }
    }
  }

  private void intercept(CRuntime runtime, Runnable checkSharing) {
    Interpreter interpreter = runtime.interpreter();
    interpreter.stepLimit().allow(Math.max(stepsPerCall, LEAST_BENCH_STEPS));
    interpreter.bind(top, call -> checkCall(runtime, call, checkSharing));
  }

  private long checkCall(CRuntime runtime, HostCall call, Runnable checkSharing) {
    Interpreter interpreter = runtime.interpreter();
    int number = cycles.size() + 1;
    runtime.flush();
    checkSharing.run();
    var ports = new PortBinding(signature, top, interpreter, runtime.queues(), call);
    var printed = new ByteArrayOutputStream();
    ToLongFunction<long[]> source =
        arguments -> {
          interpreter.bind(top, null);
          interpreter.stepLimit().allow(stepsPerCall);
          try {
            long result = runtime.copyingOutput(printed, () -> interpreter.call(top, arguments));
            checkSharing.run();
            return result;
          } finally {
            intercept(runtime, checkSharing);
          }
        };
    try {
      var checked =
          new CheckedCall(signature, ports, interpreter.memory(), call.location(), number, source);
      String text = reference == null ? printed.toString(ISO_8859_1) : checked.follow(reference);
      for (int i = 0; i < runners.size(); i++) {
        checked.check(
            runners.get(i), text, i == runners.size() - 1 ? cycles::append : ignored -> {});
      }
      return checked.result();
    } catch (CheckFailedException failure) {
      throw explained(failure.diagnostic(), call.location(), number, ports.caveats());
    }
  }

  private CheckFailedException explained(
      Diagnostic failure, Location call, int number, List<String> caveats) {
    Diagnostic explained =
        failure.location().equals(call)
            ? failure
            : failure.withNote(call, "in call " + number + " of '" + top.name() + "'");
    for (String caveat : caveats) {
      explained = explained.withNote(call, caveat);
    }
    return new CheckFailedException(explained);
  }
}
