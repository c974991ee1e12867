package lidc.cli.equiv;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import lidc.cli.aiger.Aiger;
import lidc.cli.aiger.Lanes;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Wire;

/**
 * Runs a miter of two functions from up to 64 states at once, each until no call is under way or
 * both have answered. What is not known stays unknown, so one run stands for many. A state is a set
 * with two places for each bit: the first says that it is 1, and the second that it is 0.
 */
final class TernaryRuns {
  static final int UNKNOWN = -1;

  private static final long LONGEST_CALL = 1_000_000;

  /**
   * Where a run starts. After its first cycle all inputs are unknown.
   *
   * @param willing a bit for each channel, in the first cycle; or {@link #UNKNOWN}
   */
  record Start(BitSet state, int willing) {}

  private final int[] offsets;
  private final int bits;
  private final List<Integer> willingInputs = new ArrayList<>();
  private final Lanes lanes;
  private final Instant deadline;

  TernaryRuns(Miter miter, Instant deadline) {
    this.deadline = deadline;
    var m = new ModuleBuilder("cycle");
    var state = new ArrayList<Wire>();
    offsets = new int[miter.state.size() + 1];
    for (int i = 0; i < miter.state.size(); i++) {
      state.add(m.input("word" + i, miter.state.get(i).width()));
      offsets[i + 1] = offsets[i] + state.get(i).width();
    }
    bits = offsets[state.size()];
    var cycle = new Transition(m, miter, word -> Twins.NONE, state, m.input("resets", 1));
    int position = bits + 1;
    for (Miter.Input input : miter.inputs) {
      if (input.role() == Miter.Role.WILLING) {
        willingInputs.add(position);
      }
      position += input.width();
    }
    for (int i = 0; i < state.size(); i++) {
      m.output("next" + i, cycle.next(i));
    }
    m.output("differs", cycle.output(Miter.DIFFERS));
    m.output("pauses", cycle.output(Miter.IDLE).or(cycle.output(Miter.Phase.ANSWERED.name())));
    lanes = new Lanes(new Aiger(FlatNetlist.of(m.build())));
  }

  /** The number of a word's lowest bit; one past the last word, that of all bits. */
  int offset(int word) {
    return offsets[word];
  }

  /** Hands on each state that is reached, or gives a run that may differ or has not paused. */
  OptionalInt run(List<Start> starts, boolean resets, Consumer<BitSet> reached) {
    long[] state = new long[2 * bits];
    long[] willing = new long[2 * willingInputs.size()];
    for (int lane = 0; lane < starts.size(); lane++) {
      BitSet known = starts.get(lane).state();
      for (int place = known.nextSetBit(0); place >= 0; place = known.nextSetBit(place + 1)) {
        state[place] |= 1L << lane;
      }
      int given = starts.get(lane).willing();
      for (int i = 0; given != UNKNOWN && i < willingInputs.size(); i++) {
        willing[2 * i + (~given >> i & 1)] |= 1L << lane;
      }
    }
    long running = -1L >>> (Long.SIZE - starts.size());
    for (long cycle = 0; running != 0; cycle++) {
      evaluate(state, cycle == 0 && resets, willing);
      Arrays.fill(willing, 0);
      long doubtful = running & ~lanes.zeros(bits);
      if (doubtful != 0 || cycle > LONGEST_CALL || Instant.now().isAfter(deadline)) {
        return OptionalInt.of(Long.numberOfTrailingZeros(doubtful == 0 ? running : doubtful));
      }
      long paused = cycle == 0 ? 0 : running & lanes.ones(bits + 1);
      running &= ~paused;
      for (; paused != 0; paused &= paused - 1) {
        reached.accept(laneOf(state, Long.numberOfTrailingZeros(paused)));
      }
      for (int bit = 0; bit < bits; bit++) {
        state[2 * bit] = lanes.ones(bit);
        state[2 * bit + 1] = lanes.zeros(bit);
      }
    }
    return OptionalInt.empty();
  }

  private void evaluate(long[] state, boolean resets, long[] willing) {
    for (int bit = 0; bit < bits; bit++) {
      lanes.set(bit, state[2 * bit], state[2 * bit + 1]);
    }
    lanes.set(bits, resets ? -1L : 0, resets ? 0 : -1L);
    for (int i = 0; i < willingInputs.size(); i++) {
      lanes.set(willingInputs.get(i), willing[2 * i], willing[2 * i + 1]);
    }
    lanes.evaluate();
  }

  private static BitSet laneOf(long[] state, int lane) {
    long[] words = new long[state.length / Long.SIZE + 1];
    for (int place = 0; place < state.length; place++) {
      words[place / Long.SIZE] |= (state[place] >>> lane & 1) << place;
    }
    return BitSet.valueOf(words);
  }
}
