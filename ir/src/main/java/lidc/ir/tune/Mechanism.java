package lidc.ir.tune;

import java.util.Arrays;
import java.util.Locale;

/**
 * A way to save cycles or area. {@code #pragma lidc NAME} forces it, and {@code NAME off} forbids
 * it.
 */
public enum Mechanism {
  CREDITS,
  QUEUE,
  EARLY,
  SPECULATE,
  PROMOTE,
  REUSE,
  BANK,
  INTERLEAVE,
  OVERLAP,
  FUSE,
  INTERCHANGE,
  UNROLL,
  JAM,
  FOLD,
  REBALANCE,
  STATIC,
  ISLAND,
  SHARE;

  public String pragma() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static boolean isPragma(String name) {
    return Arrays.stream(values()).anyMatch(mechanism -> mechanism.pragma().equals(name));
  }
}
