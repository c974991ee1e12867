package lidc.cli.pipeline;

import java.io.PrintStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import lidc.cli.cosim.ToolFailedException;
import lidc.ir.source.InputRejectedException;
import lidc.sim.call.CheckFailedException;
import org.jspecify.annotations.Nullable;

/** Runs each pass with the same timing, verification and printing around it. */
public final class PassRunner {
  /** The name that {@code --print-after} takes for every pass. */
  public static final String ALL = "all";

  /** What the pass options ask for. A pass that runs several times stops after its first run. */
  public record Controls(
      Set<String> printAfter,
      @Nullable String stopAfter,
      Set<String> skip,
      boolean time,
      boolean verify) {}

  /** How to check and to print one IR. */
  record Form<T>(Consumer<T> verifier, java.util.function.Function<T, String> printer) {}

  /** Ends a run at {@code --stop-after}, with the IR as it then stood. */
  public static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String text;

    private Stopped(String text) {
      super(null, null, false, false);
      this.text = text;
    }

    public String text() {
      return text;
    }
  }

  private final Controls controls;
  private final PrintStream log;
  private final Map<String, Long> nanoseconds = Collections.synchronizedMap(new LinkedHashMap<>());
  private volatile @Nullable String running;

  public PassRunner(Controls controls, PrintStream log) {
    this.controls = controls;
    this.log = log;
  }

  /** Runs a pass that makes one IR from another. */
  <T> T produce(String name, Form<T> form, Supplier<T> pass) {
    T result =
        timed(
            name,
            () -> {
              T made = pass.get();
              if (controls.verify()) {
                form.verifier().accept(made);
              }
              return made;
            });
    if (controls.printAfter().contains(name) || controls.printAfter().contains(ALL)) {
      log.print("; after " + name + "\n" + form.printer().apply(result) + "\n");
    }
    if (name.equals(controls.stopAfter())) {
      throw new Stopped(form.printer().apply(result));
    }
    return result;
  }

  /** Runs a pass that changes {@code ir} in place, unless it is skipped. */
  <T> void change(String name, Form<T> form, T ir, Consumer<T> pass) {
    if (!controls.skip().contains(name)) {
      produce(
          name,
          form,
          () -> {
            pass.accept(ir);
            return ir;
          });
    }
  }

  boolean runs(String name) {
    return !controls.skip().contains(name);
  }

  /** Runs a step that leaves no IR. */
  public <T> T timed(String name, Supplier<T> step) {
    long start = System.nanoTime();
    String outer = running;
    running = name;
    try {
      return step.get();
    } catch (InputRejectedException | CheckFailedException | ToolFailedException | PassFault e) {
      throw e;
    } catch (RuntimeException | StackOverflowError e) {
      throw new PassFault(name, e);
    } finally {
      running = outer;
      nanoseconds.merge(name, System.nanoTime() - start, Long::sum);
    }
  }

  /** The pass that runs now, if any. Any thread may ask. */
  public @Nullable String running() {
    return running;
  }

  /** Prints each pass's time over all its runs, if that was asked for. */
  public void printTimes() {
    if (controls.time()) {
      nanoseconds.forEach(
          (name, time) -> log.printf(Locale.ROOT, "%9.1f ms  %s%n", time / 1e6, name));
    }
  }
}
