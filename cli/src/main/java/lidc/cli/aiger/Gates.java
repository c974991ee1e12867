package lidc.cli.aiger;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * And-gates, of which equal ones are shared. A literal is twice a variable's number, plus one if it
 * is inverted. The sources are numbered from 1, and the gates after them.
 */
final class Gates {
  static final int FALSE = 0;
  static final int TRUE = 1;

  /** Spreads the hash codes of keys, and keeps them distinct. */
  private static final long ODD_MIXER = 0x9E3779B97F4A7C15L;

  private final int sources;
  private final Map<Long, Integer> known = new HashMap<>();
  private int[] operands = new int[2];
  private int count;

  Gates(int sources) {
    this.sources = sources;
  }

  static int source(int index) {
    return 2 * (index + 1);
  }

  static int not(int literal) {
    return literal ^ 1;
  }

  int count() {
    return count;
  }

  int literal(int gate) {
    return source(sources + gate);
  }

  /** Operand 0 is the greater. */
  int operand(int gate, int which) {
    return operands[2 * gate + which];
  }

  int and(int a, int b) {
    int high = Math.max(a, b);
    int low = Math.min(a, b);
    if (low == FALSE || low == not(high)) {
      return FALSE;
    } else if (low == TRUE || low == high) {
      return high;
    }
    return known.computeIfAbsent(
        ((long) high << Integer.SIZE | low) * ODD_MIXER, key -> add(high, low));
  }

  int or(int a, int b) {
    return not(and(not(a), not(b)));
  }

  int xor(int a, int b) {
    return and(not(and(a, b)), or(a, b));
  }

  int mux(int select, int ifTrue, int ifFalse) {
    return ifTrue == ifFalse ? ifTrue : or(and(select, ifTrue), and(not(select), ifFalse));
  }

  private int add(int high, int low) {
    if (2 * count == operands.length) {
      operands = Arrays.copyOf(operands, 2 * operands.length);
    }
    operands[2 * count] = high;
    operands[2 * count + 1] = low;
    return literal(count++);
  }
}
