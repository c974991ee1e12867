package lidc.cli.equiv;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import lidc.cli.equiv.Miter.Input;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.StateWord;
import lidc.ir.ports.PortRoles;
import lidc.ir.ports.PortRoles.Array;
import org.jspecify.annotations.Nullable;

/**
 * Runs a miter from random power-up states, under random stalls. Values are often small, so that
 * loops end and addresses meet.
 */
final class RandomRuns {
  private static final double[] WILLINGNESS = {1, 1, 1, 0.9, 0.6, 0.25, 0.03};
  private static final int[] VALUE_BITS = {2, 3, 4, 6, 8, Long.SIZE, Long.SIZE};
  private static final int[] CALLS = {1, 2, 3, 3, 9};
  private static final long SHORTEST_RUN = 200;
  private static final long LONGEST_RUN = 2_000_000;

  private final MiterRun run;
  private final Miter miter;
  private final Guesses guesses;
  private final SplittableRandom random;

  /** For each field of an array, the places of its first words in both sides. */
  private final Map<String, List<int[]>> copies = new HashMap<>();

  private long length = SHORTEST_RUN;
  private boolean hasAnswer;
  private double[] willingness = {};
  private int valueBits;

  RandomRuns(MiterRun run, Guesses guesses, long seed) {
    this.run = run;
    this.guesses = guesses;
    miter = run.miter;
    random = new SplittableRandom(seed);
    for (Array array : miter.roles.arrays()) {
      copies.put(
          array.name(),
          IntStream.range(0, array.data().size())
              .mapToObj(field -> miter.wordsOf(array, field))
              .toList());
    }
  }

  /** Makes one run, which ends early at a difference. */
  void next() {
    chooseHabits();
    int calls = CALLS[random.nextInt(CALLS.length)];
    run.start(powerUp(), true);
    boolean hasCalls = miter.roles.hasCalls();
    for (long left = length; left > 0; left--) {
      long[] inputs = inputs();
      run.step(inputs);
      boolean isAnswered = hasCalls && run.isSet(Miter.Phase.ANSWERED.name());
      if (isAnswered) {
        pointAtDifferences(inputs);
      }
      guesses.observe(run, false);
      if (run.differs()) {
        return;
      } else if (hasCalls && run.isSet(PortRoles.DONE + Socket.MOVES)) {
        hasAnswer = true;
        // A few cycles more show the circuits at rest.
        left = --calls > 0 ? length : Math.min(left, 3);
      }
    }
    if (hasCalls && (!hasAnswer || length < 2 * guesses.longestCall())) {
      length = Math.min(2 * length, LONGEST_RUN);
    }
  }

  /**
   * Goes from a random state that has an invariant to the next phase, as a proof would. That
   * corrects guesses far sooner than a prover does. It says whether the run is still under way.
   */
  boolean probe(Invariant from, long cycles) {
    chooseHabits();
    run.start(from.sample(random), false);
    run.step(inputs());
    if (run.differs() || !run.phase().equals(Optional.of(from.phase))) {
      return false;
    }
    for (long left = cycles; left > 0 && !run.differs(); left--) {
      run.step(inputs());
      if (run.phase().isPresent()) {
        break;
      }
    }
    if (!run.differs() && run.phase().isEmpty()) {
      return true;
    }
    guesses.learnFrom(run, run.stimulus());
    return false;
  }

  /** The same, with the stalls of a counterexample and other data. */
  void vary(Invariant from, Stimulus found) {
    chooseHabits();
    run.start(from.sample(random), false);
    for (long[] earlier : found.cycles) {
      long[] inputs = inputs();
      Arrays.setAll(
          inputs, i -> miter.inputs.get(i).role() == Miter.Role.WILLING ? earlier[i] : inputs[i]);
      run.step(inputs);
      if (run.differs()
          || (run.stimulus().cycles.size() == 1 && !run.phase().equals(Optional.of(from.phase)))) {
        return;
      }
    }
    guesses.learnFrom(run, run.stimulus());
  }

  /**
   * From power-up, makes the call that is about to start in another state: with its arguments and
   * its arrays, and without stalls.
   */
  void repeatCall(long[] starting, long cycles) {
    chooseHabits();
    long[] state = powerUp();
    for (Array array : miter.roles.arrays()) {
      for (int[] first : requireNonNull(copies.get(array.name()))) {
        for (int copy : first) {
          System.arraycopy(starting, first[0], state, copy, 1 << Socket.modelledBits(array));
        }
      }
    }
    run.start(state, true);
    long[] inputs = new long[miter.inputs.size()];
    for (int i = 0, field = 0; i < inputs.length; i++) {
      Input input = miter.inputs.get(i);
      if (input.role() == Miter.Role.DATA && input.owner().equals(PortRoles.START)) {
        inputs[i] = starting[miter.queuedArgument(field++)[0]];
      } else {
        inputs[i] = input.role() == Miter.Role.WILLING ? 1 : 0;
      }
    }
    for (long left = cycles; left > 0; left--) {
      run.step(inputs);
      if (run.phase().equals(Optional.of(Miter.Phase.ANSWERED))) {
        pointAtDifferences(inputs);
        return;
      }
    }
  }

  private void chooseHabits() {
    boolean isEager = random.nextInt(WILLINGNESS.length) == 0;
    willingness =
        random
            .ints(miter.inputs.size(), 0, isEager ? 1 : WILLINGNESS.length)
            .mapToDouble(i -> WILLINGNESS[i])
            .toArray();
    valueBits = VALUE_BITS[random.nextInt(VALUE_BITS.length)];
  }

  private long[] powerUp() {
    List<StateWord> words = miter.state;
    long[] state = new long[words.size()];
    Arrays.setAll(state, i -> words.get(i).initial().orElse(random.nextLong()));
    for (Array array : miter.roles.arrays()) {
      for (int[] first : requireNonNull(copies.get(array.name()))) {
        for (int address = 0; address < 1 << Socket.modelledBits(array); address++) {
          state[first[0] + address] =
              value(words.get(first[0]).width(), miter.assumptions.get(array.name()));
        }
      }
    }
    Arrays.setAll(state, i -> state[guesses.twins.powersUpAs(i)] & Op.mask(words.get(i).width()));
    return state;
  }

  private long[] inputs() {
    long[] inputs = new long[miter.inputs.size()];
    for (int i = 0; i < inputs.length; i++) {
      Input input = miter.inputs.get(i);
      inputs[i] =
          switch (input.role()) {
            case WILLING -> random.nextDouble() < willingness[i] ? 1 : 0;
            case WRITES -> random.nextInt(2);
            case DATA, ADDRESS -> value(input.width(), input.range());
          };
    }
    return inputs;
  }

  private long value(int width, @Nullable Assumption range) {
    long bits = random.nextLong() & Op.mask(valueBits);
    if (valueBits == Long.SIZE) {
      bits =
          switch (random.nextInt(8)) {
            case 0 -> random.nextInt(-2, 3);
            case 1 -> (1L << (width - 1)) - random.nextInt(2);
            case 2 -> bits >> random.nextInt(Long.SIZE);
            default -> bits;
          };
    }
    return (range == null ? bits : range.pick(bits)) & Op.mask(width);
  }

  /** The miter compares one element of each array, so that must be one that differs. */
  private void pointAtDifferences(long[] inputs) {
    for (int i = 0; i < inputs.length; i++) {
      Input input = miter.inputs.get(i);
      if (input.role() == Miter.Role.ADDRESS) {
        for (int[] first : requireNonNull(copies.get(input.owner()))) {
          for (int address = (1 << input.width()) - 1; address >= 0; address--) {
            if (run.word(first[0] + address) != run.word(first[1] + address)) {
              inputs[i] = address;
            }
          }
        }
      }
    }
    run.drive();
  }
}
