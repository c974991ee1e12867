package lidc.bench;

import java.util.List;
import java.util.SplittableRandom;

/** A seeded source of choices. The same seed and the same questions give the same answers. */
final class Dice {
  private final SplittableRandom random;

  Dice(long seed) {
    this.random = new SplittableRandom(seed);
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  /** Both ends are included. */
  int between(int low, int high) {
    return low + below(high - low + 1);
  }

  boolean percent(int chance) {
    return below(100) < chance;
  }

  long bits() {
    return random.nextLong();
  }

  <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  /** One of the space-separated {@code words}; repeat a word to make it likelier. */
  String word(String words) {
    return pick(List.of(words.split(" ")));
  }
}
