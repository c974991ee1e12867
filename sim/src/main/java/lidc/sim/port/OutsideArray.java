package lidc.sim.port;

import java.util.SplittableRandom;
import java.util.function.ToIntFunction;
import lidc.ir.ports.ArrayPins;
import lidc.ir.ports.Pin;
import lidc.sim.netlist.Simulator;
import org.jspecify.annotations.Nullable;

/**
 * The memory behind the ports of one array. A read takes its word at the edge of its enable, and
 * shows it for one cycle, the latency later. A read of the word that is being written promises
 * nothing.
 */
final class OutsideArray {
  private record Nets(int enable, int address, int data) {}

  private final Simulator simulator;
  private final @Nullable Nets read;
  private final @Nullable Nets write;
  private final @Nullable DataInput readData;

  // The reads in flight, as a ring. The entry at `oldest` is shown in this cycle.
  private final long[] answers;
  private final boolean[] promised;
  private int oldest;

  OutsideArray(
      Simulator simulator,
      ArrayPins pins,
      ToIntFunction<Pin> nets,
      int latency,
      SplittableRandom noise) {
    this.simulator = simulator;
    read = pins.read().map(access -> netsOf(access, nets)).orElse(null);
    write = pins.write().map(access -> netsOf(access, nets)).orElse(null);
    readData = read == null ? null : new DataInput(simulator, read.data(), noise);
    answers = new long[latency];
    promised = new boolean[latency];
  }

  /** Drives the read data of this cycle, and says whether it may have changed. */
  boolean drive() {
    return readData != null
        && (promised[oldest] ? readData.drive(answers[oldest]) : readData.scramble());
  }

  /** Does what the ports ask for at the coming edge. */
  void serve(long[] words) {
    long written = -1;
    if (write != null && simulator.peek(write.enable()) != 0) {
      written = simulator.peek(write.address());
      if (written < words.length) {
        words[(int) written] = simulator.peek(write.data());
      }
    }
    promised[oldest] = false;
    if (read != null && simulator.peek(read.enable()) != 0) {
      long address = simulator.peek(read.address());
      promised[oldest] = address != written;
      answers[oldest] = address < words.length ? words[(int) address] : 0;
    }
    oldest = oldest + 1 == answers.length ? 0 : oldest + 1;
  }

  private static Nets netsOf(ArrayPins.Access access, ToIntFunction<Pin> nets) {
    return new Nets(
        nets.applyAsInt(access.enable()),
        nets.applyAsInt(access.address()),
        nets.applyAsInt(access.data()));
  }
}
