package lidc.analysis.choice;

import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import lidc.ir.profile.Outcomes;
import lidc.ir.profile.Runs;
import org.jspecify.annotations.Nullable;

/** The outcomes of one loop or conditional in a replay; for a loop, whether it repeats. */
final class Conditions {
  /** Makes up for the iterations of a long loop that are left out. */
  interface Shortcut {
    /** The loop has settled to its pace. */
    void startMeasuring();

    /** The loop is about to end, that many iterations early. */
    void skip(long iterations);
  }

  private final BitSet outcomes;
  private final BooleanSupplier source;
  private int length;

  private Conditions(BitSet outcomes, int length, BooleanSupplier source) {
    this.outcomes = outcomes;
    this.length = length;
    this.source = source;
  }

  static Conditions recorded(BitSet outcomes) {
    return new Conditions(outcomes, Integer.MAX_VALUE, () -> false);
  }

  /**
   * Runs of each outcome in turn.
   *
   * @param drift if given, moves each run of the rarer outcome about within the gap before it
   */
  static Conditions ofConditional(Outcomes counts, @Nullable SplittableRandom drift) {
    boolean usual = counts.probability() >= 0.5;
    var ifTrue = new RunLengths(counts.ifTrue());
    var ifFalse = new RunLengths(counts.ifFalse());
    return new Conditions(
        new BitSet(),
        0,
        new BooleanSupplier() {
          private boolean outcome = counts.ifTrue().count() <= counts.ifFalse().count();
          private long left;
          private long early;

          @Override
          public boolean getAsBoolean() {
            for (int turns = 0; left <= 0 && turns < 2; turns++) {
              outcome = !outcome;
              left = (outcome ? ifTrue : ifFalse).next();
              if (drift != null && outcome == usual && left > 0) {
                long sooner = drift.nextLong(left);
                left += early - sooner;
                early = sooner;
              }
            }
            return left-- > 0 && outcome;
          }
        });
  }

  /** A loop that stops after {@code longest} iterations, and takes the shortcut for the rest. */
  static Conditions ofLoop(Runs trips, long longest, Shortcut shortcut) {
    var lengths = new RunLengths(trips);
    return new Conditions(
        new BitSet(),
        0,
        new BooleanSupplier() {
          private long left;
          private long skipped;

          @Override
          public boolean getAsBoolean() {
            if (left == 0) {
              long length = Math.max(1, lengths.next());
              left = Math.min(length, longest);
              skipped = length - left;
            }
            left--;
            if (skipped > 0 && left == (longest + 1) / 2) {
              shortcut.startMeasuring();
            } else if (skipped > 0 && left == 0) {
              shortcut.skip(skipped);
            }
            return left > 0;
          }
        });
  }

  boolean get(int position) {
    while (length <= position) {
      outcomes.set(length++, source.getAsBoolean());
    }
    return outcomes.get(position);
  }
}
