package lidc.sim.call;

import java.util.List;

/**
 * One link of the differential chain: an interpreter, the simulator or an outside simulator. State
 * inside the kernel lasts from call to call.
 */
public interface KernelRunner extends AutoCloseable {
  /**
   * What a call gave.
   *
   * @param outputs a value for each output of the signature
   * @param cycles clock edges from start to done, both counted; 0 where there is no clock
   * @param printed the text of the call, one char for each byte
   */
  record Outcome(List<Long> outputs, long cycles, String printed) {}

  /**
   * Runs one call.
   *
   * @param inputs a value for each input of the signature
   * @param arrays the words of each array of the signature, changed in place. An element of several
   *     lanes is that many words in a row, as {@link MemoryWords} lays them out.
   * @throws CheckFailedException on deadlock, at the cycle limit, or if a port breaks the protocol
   */
  Outcome call(long[] inputs, long[][] arrays);

  /** The runner that does the work, if this one only looks on. */
  default KernelRunner inner() {
    return this;
  }

  @Override
  default void close() {}
}
