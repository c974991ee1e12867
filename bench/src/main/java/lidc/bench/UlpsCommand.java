package lidc.bench;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import lidc.ir.cdfg.Type;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Prints the largest error that is found in each transcendental function. */
@Command(name = "ulps", description = "Measure the error of the hardware's math functions.")
final class UlpsCommand implements Callable<Integer> {
  /** What docs/library.md promises. */
  private static final double BOUND = 0.6;

  @Option(names = "--count", description = "Random operands for each function; default 10000.")
  int count = 10_000;

  @Option(names = "--seed", description = "Chooses the operands; default 1.")
  long seed = 1;

  private final PrintStream out;

  UlpsCommand(PrintStream out) {
    this.out = out;
  }

  @Override
  public Integer call() {
    boolean held = true;
    for (Transcendental function : Transcendental.values()) {
      for (Type type : List.of(Type.F64, Type.F32)) {
        var meter = new UlpMeter(function, type);
        UlpMeter.Sample worst = meter.worstOf(count, new Dice(seed));
        String format = "%-7s %.3f ulp at %a" + (function.isBinary() ? ", %a%n" : "%n");
        out.printf(Locale.ROOT, format, meter.name(), worst.ulps(), worst.x(), worst.y());
        held &= worst.ulps() < BOUND;
      }
    }
    return held ? 0 : Outcome.CHECK_FAILED;
  }
}
