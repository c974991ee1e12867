package lidc.cli.equiv;

import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import lidc.cli.equiv.TernaryRuns.Start;
import lidc.ir.netlist.StateWord;
import lidc.ir.ports.PortRoles;

/**
 * A proof for two functions of few arguments and no arrays: it makes every call, from every state
 * that the calls and stalls before it can leave. That suits loops whose trips depend on data, which
 * a solver finds hard. Between calls it forgets the data words, so that those states are few.
 */
final class Enumeration {
  private static final long MOST_CALLS = 1 << 24;
  private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 3;
  private static final int BYTES_AROUND_A_STATE = 100;
  private static final List<Integer> ALL_STALLS = List.of(0, 1, 2, 3);
  private static final List<Integer> UNKNOWN_STALLS = List.of(TernaryRuns.UNKNOWN);

  private final Miter miter;
  private final TernaryRuns runs;
  private final List<Miter.Input> arguments;
  private final int[][] queued;
  private final int[] counts;
  private final int[] calls;
  private final BitSet forgotten = new BitSet();
  private final Set<BitSet> seen = new HashSet<>();
  private final Deque<BitSet> open = new ArrayDeque<>();
  private final List<Start> batch = new ArrayList<>();
  private long[] suspect = {};
  private boolean hasFailed;

  /** {@code control} has the words that reset decides. */
  Enumeration(Miter miter, BitSet control, Instant deadline) {
    this.miter = miter;
    runs = new TernaryRuns(miter, deadline);
    arguments = argumentsOf(miter);
    String queue = PortRoles.START + Socket.QUEUE;
    queued =
        IntStream.range(0, arguments.size()).mapToObj(miter::queuedArgument).toArray(int[][]::new);
    counts = miter.wordsOf(queue + TokenQueue.COUNT);
    calls = miter.wordsOf(Socket.CALL_COUNT);
    for (int i = 0; i < miter.state.size(); i++) {
      StateWord word = miter.state.get(i);
      if (!control.get(i) && word.initial().isEmpty() && word.width() > 1) {
        forgotten.set(2 * runs.offset(i), 2 * runs.offset(i + 1));
      }
    }
  }

  private static List<Miter.Input> argumentsOf(Miter miter) {
    return miter.inputs.stream().filter(input -> input.role() == Miter.Role.DATA).toList();
  }

  /** The number of different calls; or nothing, if this proof does not suit the miter. */
  static OptionalLong size(Miter miter) {
    BigInteger size =
        argumentsOf(miter).stream()
            .map(Enumeration::values)
            .reduce(BigInteger.ONE, BigInteger::multiply);
    return miter.roles.hasCalls()
            && !miter.roles.hasStreams()
            && miter.roles.arrays().isEmpty()
            && size.compareTo(BigInteger.valueOf(MOST_CALLS)) <= 0
        ? OptionalLong.of(size.longValue())
        : OptionalLong.empty();
  }

  private static BigInteger values(Miter.Input input) {
    Assumption range = input.range();
    return range == null ? BigInteger.ONE.shiftLeft(input.width()) : range.size();
  }

  /** The state from which the proof has failed, whose call may show a difference; or none. */
  long[] suspect() {
    return suspect;
  }

  boolean proves() {
    var powerUp = new BitSet();
    for (int i = 0; i < miter.state.size(); i++) {
      OptionalLong initial = miter.state.get(i).initial();
      if (initial.isPresent()) {
        put(powerUp, i, initial.getAsLong());
      }
    }
    batch.add(new Start(powerUp, TernaryRuns.UNKNOWN));
    flush(true);
    while (!hasFailed && !open.isEmpty()) {
      expand(open.remove());
      if (open.isEmpty()) {
        flush(false);
      }
    }
    return !hasFailed;
  }

  private void expand(BitSet state) {
    boolean starts = get(state, counts[0]) == 1 && get(state, calls[0]) == 0;
    if (batch.size() + ALL_STALLS.size() > Long.SIZE) {
      flush(false);
    }
    long size = starts ? size(miter).orElseThrow() : 1;
    for (long call = 0; call < size && !hasFailed; call++) {
      BitSet start = starts ? withArguments(state, call) : state;
      // A call need not know whether another follows, but a pause ends with a handshake.
      for (int willing : starts ? UNKNOWN_STALLS : ALL_STALLS) {
        batch.add(new Start(start, willing));
      }
      if (batch.size() == Long.SIZE) {
        flush(false);
      }
    }
  }

  private BitSet withArguments(BitSet state, long call) {
    var start = (BitSet) state.clone();
    long rest = call;
    for (int field = 0; field < queued.length; field++) {
      Miter.Input input = arguments.get(field);
      long values = values(input).longValue();
      Assumption range = input.range();
      for (int word : queued[field]) {
        put(start, word, range == null ? rest % values : range.pick(rest % values));
      }
      rest /= values;
    }
    return start;
  }

  private void flush(boolean resets) {
    OptionalInt failed =
        batch.isEmpty() ? OptionalInt.empty() : runs.run(batch, resets, this::reach);
    if (failed.isPresent()) {
      BitSet state = batch.get(failed.getAsInt()).state();
      suspect =
          IntStream.range(0, miter.state.size()).mapToLong(word -> get(state, word)).toArray();
    }
    long bytes = BYTES_AROUND_A_STATE + 2L * runs.offset(miter.state.size()) / Byte.SIZE;
    hasFailed |= failed.isPresent() || seen.size() * bytes > MOST_BYTES;
    batch.clear();
  }

  /** Whether a token waits is often unknown by now; both sides have been given the same ones. */
  private void reach(BitSet state) {
    if (get(state, calls[0]) == 0) {
      state.andNot(forgotten);
    }
    for (int count = 0; count <= 1; count++) {
      if (mayHold(state, counts[0], count) && mayHold(state, counts[1], count)) {
        var split = (BitSet) state.clone();
        put(split, counts[0], count);
        put(split, counts[1], count);
        if (seen.add(split)) {
          open.add(split);
        }
      }
    }
  }

  private boolean mayHold(BitSet state, int flag, int value) {
    return !state.get(2 * runs.offset(flag) + value);
  }

  /** The bits of a word that are known to be 1. */
  private long get(BitSet state, int word) {
    long value = 0;
    for (int bit = runs.offset(word + 1) - 1; bit >= runs.offset(word); bit--) {
      value = 2 * value + (state.get(2 * bit) ? 1 : 0);
    }
    return value;
  }

  private void put(BitSet state, int word, long value) {
    for (int bit = runs.offset(word); bit < runs.offset(word + 1); bit++) {
      boolean isOne = (value >>> (bit - runs.offset(word)) & 1) != 0;
      state.set(2 * bit, isOne);
      state.set(2 * bit + 1, !isOne);
    }
  }
}
