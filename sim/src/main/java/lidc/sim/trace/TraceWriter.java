package lidc.sim.trace;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Signature;
import lidc.ir.netlist.Cell;
import lidc.sim.call.KernelRunner;
import lidc.sim.netlist.Simulator;
import lidc.sim.netlist.Watcher;

/**
 * Writes a line for each transfer. All channels are declared before the first cycle. A failed write
 * is an {@link UncheckedIOException}.
 */
public final class TraceWriter implements Watcher {
  /** The nets of a channel; {@code clock} is {@link Cell#NONE} if the design has only one. */
  public record Nets(int clock, int valid, int ready, List<Integer> fields) {}

  private static final class Probe {
    final String name;
    final Nets nets;
    long cycle;

    Probe(String name, Nets nets) {
      this.name = name;
      this.nets = nets;
    }
  }

  private final Writer out;
  private final List<Probe> probes = new ArrayList<>();
  private long cycle;

  public TraceWriter(Writer out) {
    this.out = out;
    line(TracedChannel.HEADING + " " + TracedChannel.VERSION);
  }

  public void watch(TracedChannel channel, Nets nets) {
    declare(channel);
    probes.add(new Probe(channel.name(), nets));
  }

  /** The same runner, with a token for each word of an array that one of its calls changes. */
  public KernelRunner notingChanges(KernelRunner runner, Signature signature) {
    List<Memory> memories = signature.arrays().stream().map(Signature.Array::memory).toList();
    int[] written =
        IntStream.range(0, memories.size())
            .filter(i -> signature.arrays().get(i).written() && !memories.get(i).isStream())
            .toArray();
    for (int i : written) {
      declare(
          new TracedChannel(
              nameOf(memories.get(i)), TracedChannel.Kind.ARRAY, List.of("address", "word")));
    }
    return new KernelRunner() {
      @Override
      public Outcome call(long[] inputs, long[][] arrays) {
        long[][] before = Arrays.stream(arrays).map(long[]::clone).toArray(long[][]::new);
        Outcome outcome = runner.call(inputs, arrays);
        for (int i : written) {
          IntStream.range(0, arrays[i].length)
              .filter(address -> arrays[i][address] != before[i][address])
              .forEach(
                  address ->
                      transfer(cycle - 1, nameOf(memories.get(i)), address, arrays[i][address]));
        }
        return outcome;
      }

      @Override
      public KernelRunner inner() {
        return runner;
      }
    };
  }

  private static String nameOf(Memory memory) {
    return memory.name() + "[]";
  }

  @Override
  public void sample(Simulator simulator) {
    for (Probe probe : probes) {
      Nets nets = probe.nets;
      if (nets.clock() != Cell.NONE && simulator.peek(nets.clock()) == 0) {
        continue;
      }
      if (!simulator.inReset()
          && simulator.peek(nets.valid()) != 0
          && simulator.peek(nets.ready()) != 0) {
        transfer(
            probe.cycle, probe.name, nets.fields().stream().mapToLong(simulator::peek).toArray());
      }
      probe.cycle++;
    }
    cycle++;
  }

  private void declare(TracedChannel channel) {
    var words =
        new ArrayList<>(List.of(TracedChannel.DECLARATION, channel.name(), channel.kind().word()));
    words.addAll(channel.fields());
    line(String.join(" ", words));
  }

  private void transfer(long at, String channel, long... values) {
    var text = new StringBuilder().append(at).append(' ').append(channel);
    for (long value : values) {
      text.append(' ').append(Long.toUnsignedString(value));
    }
    line(text.toString());
  }

  private void line(String text) {
    try {
      out.append(text).append('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
