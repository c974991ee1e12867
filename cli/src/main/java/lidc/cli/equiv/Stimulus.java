package lidc.cli.equiv;

import java.util.ArrayList;
import java.util.List;

/** All that decides a run of a {@link Miter}. */
final class Stimulus {
  /** A value for each word of the miter's state. */
  final long[] state;

  /** Whether the first cycle is one of reset. */
  final boolean resets;

  /** For each cycle, a value for each of the miter's inputs. */
  final List<long[]> cycles = new ArrayList<>();

  Stimulus(long[] state, boolean resets) {
    this.state = state;
    this.resets = resets;
  }
}
