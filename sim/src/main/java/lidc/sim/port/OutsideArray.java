package lidc.sim.port;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToIntFunction;
import lidc.ir.cdfg.Memory;
import lidc.ir.ports.ArrayPins;
import lidc.ir.ports.Pin;
import lidc.sim.call.MemoryWords;
import lidc.sim.netlist.Simulator;
import org.jspecify.annotations.Nullable;

/**
 * The memory behind the ports of one array. A read takes its element at the edge of its enable, and
 * shows it for one cycle, the latency later. A read of the element that is being written promises
 * nothing.
 */
final class OutsideArray {
  private static final class Nets {
    final int enable;
    final int address;
    final int[] data;
    final int[] strobes;

    Nets(ArrayPins.Access access, ToIntFunction<Pin> nets) {
      enable = nets.applyAsInt(access.enable());
      address = nets.applyAsInt(access.address());
      data = access.data().stream().mapToInt(nets).toArray();
      strobes = access.strobes().stream().mapToInt(nets).toArray();
    }
  }

  private final Simulator simulator;
  private final Memory memory;
  private final @Nullable Nets read;
  private final @Nullable Nets write;
  private final DataInput[] readData;

  // The reads in flight, as a ring. The entry at `oldest` is shown in this cycle.
  private final long[][] answers;
  private final boolean[] promised;
  private int oldest;

  OutsideArray(
      Simulator simulator,
      ArrayPins pins,
      ToIntFunction<Pin> nets,
      int latency,
      SplittableRandom noise) {
    this.simulator = simulator;
    memory = pins.memory();
    read = pins.read().map(access -> new Nets(access, nets)).orElse(null);
    write = pins.write().map(access -> new Nets(access, nets)).orElse(null);
    readData =
        pins.read().map(ArrayPins.Access::data).orElse(List.of()).stream()
            .map(pin -> new DataInput(simulator, nets.applyAsInt(pin), noise))
            .toArray(DataInput[]::new);
    answers = new long[latency][readData.length];
    promised = new boolean[latency];
  }

  /** Drives the read data of this cycle, and says whether it may have changed. */
  boolean drive() {
    boolean changed = false;
    for (int lane = 0; lane < readData.length; lane++) {
      DataInput input = readData[lane];
      changed |= promised[oldest] ? input.drive(answers[oldest][lane]) : input.scramble();
    }
    return changed;
  }

  /** Does what the ports ask for at the coming edge. */
  void serve(long[] words) {
    long written = -1;
    if (write != null && simulator.peek(write.enable) != 0) {
      written = simulator.peek(write.address);
      for (int lane = 0; lane < write.data.length; lane++) {
        long strobes =
            write.strobes.length == 0 ? MemoryWords.ALL_BYTES : simulator.peek(write.strobes[lane]);
        MemoryWords.write(
            memory, words, index(written, lane), simulator.peek(write.data[lane]), strobes);
      }
    }
    promised[oldest] = false;
    if (read != null && simulator.peek(read.enable) != 0) {
      long address = simulator.peek(read.address);
      promised[oldest] = address != written;
      for (int lane = 0; lane < readData.length; lane++) {
        answers[oldest][lane] = MemoryWords.read(memory, words, index(address, lane));
      }
    }
    oldest = oldest + 1 == answers.length ? 0 : oldest + 1;
  }

  private long index(long address, int lane) {
    return address << memory.laneBits() | lane;
  }
}
