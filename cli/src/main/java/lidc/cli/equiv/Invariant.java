package lidc.cli.equiv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.StateWord;
import lidc.ir.netlist.Wire;

/**
 * What has held in every state of one kind that was seen in a phase of a call: words that are
 * constant, words that are equal, and the values of narrow control words, such as the pointers of a
 * queue. It is a guess until a proof has shown that each step keeps it.
 */
final class Invariant {
  /** The widest word whose values are listed. */
  private static final int LISTED_BITS = 4;

  /** The widest that is guessed not to be zero, as a source of noise never is. */
  private static final int NOISE_BITS = 8;

  /** How far the step from its states has been checked. */
  enum Standing {
    GUESSED,
    PROBED,
    PROVEN
  }

  final Miter.Phase phase;

  private final List<StateWord> words;
  private final BitSet control;
  private final int[] narrowestFirst;
  private final int[] leaders;
  private final long[] firstValues;
  private final int[] valuesSeen;
  private final BitSet varies = new BitSet();
  private boolean isSeen;
  private Standing standing = Standing.GUESSED;

  Invariant(Miter.Phase phase, List<StateWord> words, BitSet control) {
    this.phase = phase;
    this.control = control;
    this.words = words;
    narrowestFirst =
        IntStream.range(0, words.size())
            .boxed()
            .sorted(Comparator.comparingInt(word -> words.get(word).width()))
            .mapToInt(Integer::intValue)
            .toArray();
    leaders = new int[words.size()];
    firstValues = new long[words.size()];
    valuesSeen = new int[words.size()];
  }

  /** Weakens it so that it holds in the run's present state, and says whether it had to. */
  boolean observe(MiterRun run) {
    long[] values = new long[words.size()];
    Arrays.setAll(values, run::word);
    boolean isWeaker = !isSeen;
    if (!isSeen) {
      System.arraycopy(values, 0, firstValues, 0, values.length);
      isSeen = true;
    }
    var classes = new HashMap<List<Long>, Integer>();
    for (int word : narrowestFirst) {
      int leader = classes.computeIfAbsent(List.of((long) leaders[word], values[word]), k -> word);
      int seen = valuesSeen[word] | markOf(word, values[word]);
      boolean moves = values[word] != firstValues[word] && !varies.get(word);
      isWeaker |= leader != leaders[word] || seen != valuesSeen[word] || moves;
      leaders[word] = leader;
      valuesSeen[word] = seen;
      varies.set(word, moves || varies.get(word));
    }
    if (isWeaker) {
      doubt();
    }
    return isWeaker;
  }

  private int markOf(int word, long value) {
    int width = control.get(word) ? words.get(word).width() : Long.SIZE;
    return width <= LISTED_BITS ? 1 << (int) value : width <= NOISE_BITS && value == 0 ? 1 : 0;
  }

  Standing standing() {
    return standing;
  }

  void advance() {
    standing = standing == Standing.GUESSED ? Standing.PROBED : Standing.PROVEN;
  }

  void doubt() {
    standing = Standing.GUESSED;
  }

  /** The states that have its constants and its equalities. */
  List<Problem.Origin> origins() {
    return IntStream.range(0, words.size())
        .mapToObj(
            word ->
                new Problem.Origin(
                    varies.get(word) ? OptionalLong.empty() : OptionalLong.of(firstValues[word]),
                    leaders[word]))
        .toList();
  }

  /** A random state in which it holds. */
  long[] sample(SplittableRandom random) {
    long[] state = firstValues.clone();
    for (int word : narrowestFirst) {
      if (leaders[word] != word) {
        state[word] = state[leaders[word]];
      } else if (varies.get(word)) {
        do {
          state[word] = random.nextLong() & Op.mask(words.get(word).width());
        } while ((markOf(word, state[word]) & ~valuesSeen[word]) != 0);
      }
    }
    return state;
  }

  Wire holds(ModuleBuilder m, List<Wire> state) {
    var facts = new ArrayList<Wire>();
    for (int word = 0; word < state.size(); word++) {
      Wire value = state.get(word);
      if (!varies.get(word)) {
        facts.add(value.eq(firstValues[word]));
      } else if (leaders[word] != word) {
        facts.add(value.eq(state.get(leaders[word]).zext(value.width())));
      }
      // A fact may go but never come, or a step that is proven might no longer arrive here.
      if (control.get(word) && value.width() <= LISTED_BITS) {
        facts.add(m.constant(1 << value.width(), valuesSeen[word]).lshr(value).bit(0));
      } else if (control.get(word) && value.width() <= NOISE_BITS && valuesSeen[word] == 0) {
        facts.add(value.any());
      }
    }
    return m.allOf(facts);
  }
}
