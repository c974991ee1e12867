package lidc.sim.libc;

/** glibc's additive generator: each number is the sum of those 3 and 31 before it. */
final class Rand {
  private static final int LONG_LAG = 31;
  private static final int SHORT_LAG = 3;
  private static final int WARM_UP = 310;

  private final int[] state = new int[LONG_LAG];
  private int position;

  Rand() {
    seed(1);
  }

  void seed(int seed) {
    state[0] = seed == 0 ? 1 : seed;
    for (int i = 1; i < LONG_LAG; i++) {
      state[i] = Math.floorMod(16807L * state[i - 1], Integer.MAX_VALUE);
    }
    position = 0;
    for (int i = 0; i < WARM_UP; i++) {
      next();
    }
  }

  int next() {
    int front = (position + SHORT_LAG) % LONG_LAG;
    state[front] += state[position];
    position = (position + 1) % LONG_LAG;
    return state[front] >>> 1;
  }
}
