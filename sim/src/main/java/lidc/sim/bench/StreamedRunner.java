package lidc.sim.bench;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import lidc.ir.cdfg.Signature;
import lidc.sim.call.KernelRunner;

/** Gives plain arrays to a runner for which a pragma has made some of them streams. */
final class StreamedRunner implements KernelRunner {
  private final KernelRunner runner;
  private final List<Signature.Array> ports;

  private StreamedRunner(KernelRunner runner, Signature signature) {
    this.runner = runner;
    ports = signature.arrays();
  }

  static KernelRunner of(KernelRunner runner, Signature signature) {
    return signature.arrays().stream().anyMatch(StreamedRunner::isStreamed)
        ? new StreamedRunner(runner, signature)
        : runner;
  }

  static boolean isStreamed(Signature.Array array) {
    return array.memory().isStream() && !array.isQueue();
  }

  @Override
  public Outcome call(long[] inputs, long[][] arrays) {
    long[][] held = arrays.clone();
    for (int i = 0; i < arrays.length; i++) {
      if (isStreamed(ports.get(i))) {
        held[i] = LongStream.concat(LongStream.of(0), Arrays.stream(arrays[i])).toArray();
      }
    }
    Outcome outcome = runner.call(inputs, held);
    for (int i = 0; i < arrays.length; i++) {
      if (isStreamed(ports.get(i)) && ports.get(i).written()) {
        long[] tokens = held[i];
        long mask = ElementType.of(ports.get(i)).wordMask();
        Arrays.setAll(arrays[i], element -> tokens[element + 1] & mask);
      }
    }
    return outcome;
  }
}
