package lidc.cli.cosim;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import lidc.ir.ports.PortMap;
import lidc.sim.call.KernelRunner.Outcome;
import lidc.sim.port.Stalls;

/**
 * The calls of a run, in two files, so that memory does not grow with their number.
 *
 * <p>{@link #VECTORS} has hexadecimal numbers for the bench. For each call they are: 1, the two
 * delays, the arguments, each array's length and words, and the most edges that the call may take.
 * A 0 ends the file. {@link #EXPECTED} has longs for each call that ended: the cycles, the results,
 * and the length and words of each written array.
 */
final class Recording implements Closeable {
  static final String VECTORS = "vectors.hex";
  static final String EXPECTED = "expected.bin";

  /** A call may run on for a while, since a wrong count says more than a time-out does. */
  private static final long SPARE_EDGES = 100;

  private final PortMap ports;
  private final Writer vectors;
  private final DataOutputStream expected;
  private final int[] capacities;
  private long endedCalls;
  private long words;
  private boolean closed;

  Recording(Workspace workspace, PortMap ports) throws IOException {
    this.ports = ports;
    vectors = Files.newBufferedWriter(workspace.file(VECTORS));
    expected =
        new DataOutputStream(
            new BufferedOutputStream(Files.newOutputStream(workspace.file(EXPECTED))));
    capacities = new int[ports.arrays().size()];
  }

  void addStimulus(Stalls.Delays delays, long[] inputs, long[][] arrays) throws IOException {
    put(1, delays.start(), delays.done());
    put(inputs);
    for (int i = 0; i < arrays.length; i++) {
      put(arrays[i].length);
      put(arrays[i]);
      capacities[i] = Math.max(capacities[i], arrays[i].length);
    }
  }

  /** Completes the stimulus with the edges that the call took, whether or not it ended. */
  void addDuration(long edges) throws IOException {
    put(2 * edges + SPARE_EDGES);
  }

  void addOutcome(Outcome outcome, long[][] arrays) throws IOException {
    expected.writeLong(outcome.cycles());
    for (long output : outcome.outputs()) {
      expected.writeLong(output);
    }
    for (int i = 0; i < arrays.length; i++) {
      if (ports.arrays().get(i).write().isPresent()) {
        expected.writeLong(arrays[i].length);
        for (long word : arrays[i]) {
          expected.writeLong(word);
        }
      }
    }
    endedCalls++;
  }

  long endedCalls() {
    return endedCalls;
  }

  /** How many numbers the bench must read. */
  long words() {
    return words;
  }

  /** The greatest length that an array has had. */
  int capacity(int array) {
    return capacities[array];
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      try (vectors;
          expected) {
        put(0);
      }
    }
  }

  private void put(long... numbers) throws IOException {
    for (long number : numbers) {
      vectors.write(Long.toHexString(number));
      vectors.write('\n');
    }
    words += numbers.length;
  }
}
