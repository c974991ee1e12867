package lidc.sim.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Stop;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.call.KernelRunner;
import lidc.sim.call.TextDifference;
import lidc.sim.cdfg.AddressSpace;

/** One call of the top function, made by the C source and then by each runner. */
final class CheckedCall {
  private final Signature signature;
  private final PortBinding ports;
  private final AddressSpace memory;
  private final Location location;
  private final int number;
  private final long[] inputs;
  private final long[][] arraysBefore;
  private List<Long> expectedOutputs;
  private final Ending ending;
  private long[][] expectedArrays;
  private long result;

  /** Takes the inputs, then runs {@code source}, which leaves its effects in memory. */
  CheckedCall(
      Signature signature,
      PortBinding ports,
      AddressSpace memory,
      Location location,
      int number,
      ToLongFunction<long[]> source) {
    this.signature = signature;
    this.ports = ports;
    this.memory = memory;
    this.location = location;
    this.number = number;
    inputs = ports.inputs();
    arraysBefore = ports.arrays();
    var surroundings = new Surroundings(ports.spans(), memory);
    ending = ports.withPortAddressing(source);
    result = ending.result();
    surroundings.requireUnchanged(location);
    expectedOutputs = ports.outputWords(ending);
    expectedArrays = ports.arrays();
    ports
        .streams()
        .forEach(
            (position, stream) -> {
              arraysBefore[position] = stream.start();
              expectedArrays[position] = stream.end();
            });
  }

  /** What the call returns to the test bench. If the source ended the program, so does this. */
  long result() {
    ending.resume();
    return result;
  }

  /** Expects what a runner gives in place of what the source gave, and gives the runner's text. */
  String follow(KernelRunner reference) {
    expectedArrays = copyOfArrays();
    KernelRunner.Outcome outcome = reference.call(inputs.clone(), expectedArrays);
    expectedOutputs = outcome.outputs();
    return outcome.printed();
  }

  /**
   * Runs a runner on copies of the inputs, and compares. What it gave then replaces what the source
   * gave, so the program goes on with the last runner's NaN payloads.
   */
  void check(NamedRunner runner, String printed, LongConsumer cycles) {
    long[][] arrays = copyOfArrays();
    KernelRunner.Outcome outcome = runner.runner().call(inputs.clone(), arrays);
    cycles.accept(outcome.cycles());
    checkStatus(runner, outcome.outputs());
    checkText(runner, printed, outcome.printed());
    for (ScalarPort output : ports.outputs()) {
      if (ending.returned() && !output.isStatus()) {
        checkOutput(
            runner, output, output.wordsIn(expectedOutputs), output.wordsIn(outcome.outputs()));
      }
    }
    for (int i = 0; i < arrays.length; i++) {
      StreamArgument stream = ports.streams().get(i);
      if (stream == null) {
        checkArray(runner, ports.array(i), expectedArrays[i], arrays[i]);
      } else {
        List<String> wrong = stream.difference(expectedArrays[i], arrays[i]).orElse(null);
        if (wrong != null) {
          throw new CheckFailedException(
              mismatch(runner, wrong.get(0), wrong.get(1), wrong.get(2)));
        }
      }
    }
  }

  private long[][] copyOfArrays() {
    return Arrays.stream(arraysBefore).map(long[]::clone).toArray(long[][]::new);
  }

  private void checkText(NamedRunner runner, String expected, String got) {
    Optional<TextDifference> found = TextDifference.between(expected, got);
    if (found.isPresent()) {
      TextDifference difference = found.get();
      String place = difference.place() + " of its text";
      throw new CheckFailedException(
          mismatch(runner, place, difference.expected(), difference.got()));
    }
  }

  private void checkStatus(NamedRunner runner, List<Long> outputs) {
    long status =
        ports.outputs().stream()
            .filter(ScalarPort::isStatus)
            .map(port -> outputs.get(port.first()))
            .findFirst()
            .orElse((long) Stop.RETURNED.code());
    if (status == Stop.OVERFLOWED.code()) {
      throw new CheckFailedException(
          Diagnostic.error(
              location,
              "in call "
                  + number
                  + " of '"
                  + signature.name()
                  + "', the recursion went deeper than its stack; raise --stack-depth,"
                  + " or write '#pragma lidc stack depth=N' in the function"));
    }
    if (status != ending.status()) {
      throw new CheckFailedException(
          mismatch(runner, "status", Ending.describe(ending.status()), Ending.describe(status)));
    }
  }

  private void checkOutput(NamedRunner runner, ScalarPort output, long[] expected, long[] got) {
    if (output.inMemory() && ports.spanOf(output).count() == 0) {
      return;
    }
    ElementType type = output.type();
    Optional<ElementType.Field> wrong = type.difference(expected, got, 0);
    if (wrong.isPresent()) {
      ElementType.Field field = wrong.get();
      throw new CheckFailedException(
          mismatch(
              runner,
              nameOf(output, field.path()),
              type.format(expected, 0, field),
              type.format(got, 0, field)));
    }
    if (output.inMemory()) {
      ports.spanOf(output).store(memory, got);
    } else {
      result = got[0];
    }
  }

  private static String nameOf(ScalarPort output, String path) {
    if (!output.isReference()) {
      return path.isEmpty() ? "the result" : "the result's " + path;
    }
    if (output.origin() instanceof Signature.FromGlobal) {
      return output.name() + path;
    }
    return path.startsWith(".")
        ? output.name() + "->" + path.substring(1)
        : "*" + output.name() + path;
  }

  private void checkArray(NamedRunner runner, Span span, long[] expected, long[] got) {
    ElementType type = span.type();
    int[] wrong =
        IntStream.range(0, span.count())
            .filter(i -> type.difference(expected, got, i).isPresent())
            .toArray();
    if (wrong.length > 0) {
      int first = wrong[0];
      ElementType.Field field = type.difference(expected, got, first).orElseThrow();
      Diagnostic mismatch =
          mismatch(
              runner,
              span.name() + "[" + first + "]" + field.path(),
              type.format(expected, first, field),
              type.format(got, first, field));
      String count = wrong.length + " of the " + span.count() + " elements differ";
      throw new CheckFailedException(
          wrong.length == 1 ? mismatch : mismatch.withNote(location, count));
    }
    if (span.written()) {
      span.store(memory, got);
    }
  }

  private Diagnostic mismatch(NamedRunner runner, String element, String expected, String got) {
    return Diagnostic.error(
        location,
        String.format(
            Locale.ROOT,
            "mismatch in call %d of '%s', at %s: expected %s, got %s from %s",
            number,
            signature.name(),
            element,
            expected,
            got,
            runner.name()));
  }
}
