package lidc.cli.equiv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.StateWord;
import lidc.ir.netlist.Wire;

/**
 * What has held in every state that was seen in one phase of a call: words that are constant, words
 * that are equal, and the values of narrow ones, such as the pointers of a queue. It is a guess
 * until a proof has shown that each step keeps it.
 */
final class Invariant {
  /** The widest word whose values are listed. */
  private static final int LISTED_BITS = 4;

  /** The widest that is guessed not to be zero, as a source of noise never is. */
  private static final int NOISE_BITS = 8;

  private final List<StateWord> words;
  private final int[] narrowestFirst;
  private final int[] leaders;
  private final long[] firstValues;
  private final int[] valuesSeen;
  private final BitSet varies = new BitSet();
  private boolean isSeen;

  Invariant(List<StateWord> words) {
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
    return isWeaker;
  }

  private int markOf(int word, long value) {
    int width = words.get(word).width();
    return width <= LISTED_BITS ? 1 << (int) value : width <= NOISE_BITS && value == 0 ? 1 : 0;
  }

  boolean isSeen() {
    return isSeen;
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

  Wire holds(ModuleBuilder m, List<Wire> state) {
    var facts = new ArrayList<>(List.of(m.bit(isSeen)));
    for (int word = 0; isSeen && word < state.size(); word++) {
      Wire value = state.get(word);
      if (!varies.get(word)) {
        facts.add(value.eq(firstValues[word]));
      } else if (leaders[word] != word) {
        facts.add(value.eq(state.get(leaders[word]).zext(value.width())));
      } else if (value.width() <= LISTED_BITS) {
        facts.add(m.constant(1 << value.width(), valuesSeen[word]).lshr(value).bit(0));
      } else if (value.width() <= NOISE_BITS && valuesSeen[word] == 0) {
        facts.add(value.any());
      }
    }
    return m.allOf(facts);
  }
}
