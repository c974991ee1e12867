package lidc.sim.bench;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Signature;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.call.KernelRunner;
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
  private final long[] expectedOutputs;
  private final long[][] expectedArrays;
  private long result;

  /** Takes the inputs, then runs {@code source}, which leaves its effects in memory. */
  CheckedCall(
      Signature signature,
      PortBinding ports,
      AddressSpace memory,
      Location location,
      int number,
      LongSupplier source) {
    this.signature = signature;
    this.ports = ports;
    this.memory = memory;
    this.location = location;
    this.number = number;
    inputs = ports.inputs();
    arraysBefore = ports.arrays();
    var surroundings = new Surroundings(ports.spans(), memory);
    result = ports.withPortAddressing(source);
    surroundings.requireUnchanged(location);
    expectedOutputs = ports.outputs(result);
    expectedArrays = ports.arrays();
  }

  /** What the call returns to the test bench. */
  long result() {
    return result;
  }

  /**
   * Runs a runner on copies of the inputs, and compares. What it gave then replaces what the source
   * gave, so the program goes on with the last runner's NaN payloads.
   */
  void check(NamedRunner runner, LongConsumer cycles) {
    long[][] arrays = Arrays.stream(arraysBefore).map(long[]::clone).toArray(long[][]::new);
    KernelRunner.Outcome outcome = runner.runner().call(inputs.clone(), arrays);
    cycles.accept(outcome.cycles());
    for (int i = 0; i < expectedOutputs.length; i++) {
      checkOutput(runner, signature.outputs().get(i), expectedOutputs[i], outcome.outputs().get(i));
    }
    for (int i = 0; i < arrays.length; i++) {
      checkArray(runner, ports.array(i), expectedArrays[i], arrays[i]);
    }
  }

  private void checkOutput(NamedRunner runner, Signature.Scalar output, long expected, long got) {
    boolean returned = PortBinding.isValue(output);
    if (!returned && ports.reference(output).count() == 0) {
      return;
    }
    WordType word = WordType.of(output);
    if (!word.same(expected, got)) {
      String star = output.origin() instanceof Signature.FromParameter ? "*" : "";
      String name = returned ? "the result" : star + output.name();
      throw new CheckFailedException(mismatch(runner, name, word, expected, got));
    }
    if (returned) {
      result = got;
    } else {
      ports.reference(output).store(memory, 0, got);
    }
  }

  private void checkArray(NamedRunner runner, Span span, long[] expected, long[] got) {
    int[] wrong =
        IntStream.range(0, got.length)
            .filter(i -> !span.word().same(expected[i], got[i]))
            .toArray();
    if (wrong.length > 0) {
      int first = wrong[0];
      String element = span.name() + "[" + first + "]";
      Diagnostic mismatch = mismatch(runner, element, span.word(), expected[first], got[first]);
      String count = wrong.length + " of the " + got.length + " elements differ";
      throw new CheckFailedException(
          wrong.length == 1 ? mismatch : mismatch.withNote(location, count));
    }
    for (int i = 0; span.written() && i < got.length; i++) {
      span.store(memory, i, got[i]);
    }
  }

  private Diagnostic mismatch(
      NamedRunner runner, String element, WordType word, long expected, long got) {
    return Diagnostic.error(
        location,
        String.format(
            Locale.ROOT,
            "mismatch in call %d of '%s', at %s: expected %s, got %s from %s",
            number,
            signature.name(),
            element,
            word.format(expected),
            word.format(got),
            runner.name()));
  }
}
