package lidc.sim.limit;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Memory;
import lidc.sim.call.MemoryWords;
import org.jspecify.annotations.Nullable;

/**
 * A memory whose words know when they can exist. A read depends on its address and on the last
 * write to that word, and on nothing else. Any word that is inside the circuit, or that this call
 * has read or written, may be in a register; only the others cost a latency and a turn at the port.
 */
final class TimedMemory {
  final PortTraffic reads;
  final PortTraffic writes;

  private final Memory memory;
  private final Timeline timeline;
  private final int latency;
  private final boolean outside;
  private final BitSet written = new BitSet();
  private long[] words;
  private @Nullable Arrival[] arrivals;
  private IntStream.Builder touched = IntStream.builder();

  TimedMemory(Memory memory, Timeline timeline, int latency) {
    this.memory = memory;
    this.timeline = timeline;
    this.latency = latency;
    outside = memory.kind() == Memory.Kind.OUTSIDE;
    reads = new PortTraffic(memory, false);
    writes = new PortTraffic(memory, true);
    words = MemoryWords.atPowerUp(memory);
    arrivals = new Arrival[words.length];
  }

  /** Gives an outside array its words for one call. */
  void connect(long[] outsideWords) {
    words = outsideWords;
    arrivals = new Arrival[words.length];
  }

  long bits(long index) {
    return MemoryWords.read(memory, words, index);
  }

  /** When a read's word is there. Its step is still that of what the read waits for. */
  Arrival read(long index, Arrival address, int line) {
    int position = MemoryWords.position(memory, words, index);
    if (position < 0) {
      return address;
    }
    Arrival known = arrivals[position];
    if (written.get(position) || !outside) {
      return known == null ? address : address.and(known);
    }
    reads.mustPass(position / memory.lanes());
    Chain asked = address.ready();
    Chain fetched = asked.until(timeline.afterRead(asked.time, latency), line);
    Chain held = known == null ? fetched : known.ready().orEarlier(fetched);
    var word = new Arrival(0, held, held);
    remember(position, word);
    return address.and(word);
  }

  void write(long index, long bits, long strobes, Arrival arrival) {
    MemoryWords.write(memory, words, index, bits, strobes);
    int position = MemoryWords.position(memory, words, index);
    if (position < 0) {
      return;
    }
    boolean whole = Long.bitCount(strobes) >= memory.strobeWidth();
    remember(position, whole ? arrival : partly(arrival, arrivals[position]));
    written.set(position);
    if (outside) {
      writes.mustPass(position / memory.lanes());
    }
  }

  /** A reader may want only the old bytes of a word, or only the new ones. */
  private static Arrival partly(Arrival part, @Nullable Arrival rest) {
    Arrival old = rest == null ? Arrival.AT_START : rest;
    return new Arrival(
        part.step(), part.ready().orEarlier(old.ready()), part.sure().orEarlier(old.sure()));
  }

  private void remember(int position, Arrival arrival) {
    if (arrivals[position] == null) {
      touched.add(position);
    }
    arrivals[position] = arrival;
  }

  /**
   * Makes the call wait for the last value of each word that must go out, and forgets all times.
   */
  void flush() {
    for (int position : touched.build().toArray()) {
      if (outside && written.get(position)) {
        timeline.await(requireNonNull(arrivals[position]));
      }
      arrivals[position] = null;
    }
    touched = IntStream.builder();
    written.clear();
  }
}
