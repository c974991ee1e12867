package lidc.sim.port;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import lidc.ir.netlist.StateWord;
import lidc.sim.call.KernelRunner;
import org.jspecify.annotations.Nullable;

/**
 * Copies of a circuit whose first call was cut short by a reset, each in another cycle. One
 * rehearsal of that call gives the states; a copy's run begins with the reset, in one of them.
 */
public final class ResetTrials {
  private final Supplier<ClockedRunner> circuits;
  private final long first;
  private final long last;
  private final List<long[]> states = new ArrayList<>();
  private List<StateWord> words = List.of();

  /**
   * The first reset is in cycle 0, and the second in a cycle from {@code first} to {@code last}.
   */
  public ResetTrials(Supplier<ClockedRunner> circuits, long first, long last) {
    this.circuits = circuits;
    this.first = first;
    this.last = last;
  }

  /** The copy for one cycle. If the call is over by then, the reset comes just after it. */
  public KernelRunner resetIn(long cycle) {
    return new KernelRunner() {
      private @Nullable ClockedRunner copy;

      @Override
      public Outcome call(long[] inputs, long[][] arrays) {
        if (copy == null) {
          rehearse(inputs, arrays);
          copy = circuits.get();
          int index = (int) Math.min(cycle - first, states.size() - 1);
          copy.simulator().setState(words, states.get(index));
        }
        Outcome outcome = copy.call(inputs, arrays);
        copy.finish();
        return outcome;
      }
    };
  }

  private void rehearse(long[] inputs, long[][] arrays) {
    if (!states.isEmpty()) {
      return;
    }
    ClockedRunner rehearsal = circuits.get();
    words = StateWord.allOf(rehearsal.simulator().netlist());
    Runnable keep =
        () -> states.add(words.stream().mapToLong(rehearsal.simulator()::peek).toArray());
    rehearsal.watch(
        simulator -> {
          if (rehearsal.edges() >= first && rehearsal.edges() <= last) {
            keep.run();
          }
        });
    rehearsal.call(inputs, Arrays.stream(arrays).map(long[]::clone).toArray(long[][]::new));
    rehearsal.finish();
    keep.run();
  }
}
