package lidc.cli;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Stack;
import java.util.stream.Stream;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The options that say which variants {@code explore} builds. */
final class VariantOptions {
  /** The periods that are tried unasked, beside the target's own, in per cent of it. */
  private static final List<Integer> SPREAD = List.of(80, 140, 200);

  @Option(
      names = "--periods",
      paramLabel = "NS",
      split = ",",
      description = "More clock periods to try.")
  List<Double> periods = new ArrayList<>();

  @Option(
      names = "--vary",
      paramLabel = "OPTIONS",
      parameterConsumer = NextWord.class,
      description = "Also build with these options added, such as \"-O0\" or \"-D N=8\".")
  List<String> variations = new ArrayList<>();

  /** Takes the next word as the value, even if it looks like an option. */
  static final class NextWord implements IParameterConsumer {
    @Override
    public void consumeParameters(Stack<String> words, ArgSpec option, CommandSpec command) {
      if (words.isEmpty()) {
        throw new ParameterException(
            command.commandLine(),
            ((OptionSpec) option).longestName() + " needs the options to try");
      }
      option.<List<String>>getValue().add(words.pop());
    }
  }

  boolean isEmpty() {
    return periods.isEmpty() && variations.isEmpty();
  }

  /**
   * The given options, and each variation of them, at each period. If none is asked for, the level
   * and the period vary, unless they are given.
   */
  List<Variant> variants(Variant given, Diagnostics diagnostics) {
    periods.forEach(CircuitOptions::checkPeriod);
    var shapes = new ArrayList<>(List.of(given));
    variations.forEach(options -> shapes.add(given.with(split("--vary", options))));
    if (isEmpty() && !given.has("-O")) {
      shapes.add(given.with(List.of("-Os")));
      shapes.add(given.with(List.of("-O0")));
    }
    var bySpelling = new LinkedHashMap<String, Variant>();
    for (Variant shape : shapes) {
      UsageException.require(
          shape.circuit.buffers.isOpen() && !shape.has("--jitter"),
          "explore chooses the buffers itself");
      int own = shape.settings(diagnostics).period();
      Stream.concat(Stream.of(own), otherPeriods(shape, own))
          .map(period -> shape.with(List.of("--period", nanoseconds(period))))
          .forEach(variant -> bySpelling.putIfAbsent(variant.spelling(), variant));
    }
    return List.copyOf(bySpelling.values());
  }

  private Stream<Integer> otherPeriods(Variant shape, int own) {
    return isEmpty() && !shape.has("--period")
        ? SPREAD.stream()
            .map(percent -> (int) ((long) own * percent / 100))
            .filter(period -> CircuitOptions.isPeriod(period / 1000.0))
        : periods.stream().map(CircuitOptions::picoseconds);
  }

  private static String nanoseconds(int picoseconds) {
    return BigDecimal.valueOf(picoseconds, 3).stripTrailingZeros().toPlainString();
  }

  static List<String> split(String option, String options) {
    var faults = new Diagnostics();
    try {
      return OptionFiles.expand(options, faults);
    } catch (InputRejectedException e) {
      throw new UsageException(option + " '" + options + "': " + faults.all().get(0).message());
    }
  }
}
