package lidc.ir.area;

import static lidc.ir.area.Gates.FALSE;
import static lidc.ir.area.Gates.TRUE;
import static lidc.ir.area.Gates.isConstant;
import static lidc.ir.area.Gates.not;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import lidc.ir.area.Gates.Kind;
import lidc.ir.target.Cells;

/** Sums and comparisons on carry chains. A word is its signals, the lowest first. */
final class Adders {
  /** A shorter chain is left to LUTs. */
  private static final int SHORTEST_CHAIN = 3;

  private final Gates gates;
  private final Cells cells;

  Adders(Gates gates, Cells cells) {
    this.gates = gates;
    this.cells = cells;
  }

  static int[] inverted(int[] word) {
    return Arrays.stream(word).map(Gates::not).toArray();
  }

  /** The width without leading zeros. */
  static int significant(int[] word) {
    int width = word.length;
    while (width > 0 && word[width - 1] == FALSE) {
      width--;
    }
    return width;
  }

  /** Adds words of one width, and a number of ones: rows of full adders, then one chain. */
  int[] sum(List<int[]> terms, int ones) {
    int width = terms.get(0).length;
    Deque<int[]> rows = new ArrayDeque<>(terms.size() > 2 ? packed(terms) : terms);
    int onesLeft = ones;
    while (rows.size() > 2) {
      int[] a = rows.remove();
      int[] b = rows.remove();
      int[] c = rows.remove();
      int[] sums = new int[width];
      int[] carries = new int[width + 1];
      carries[0] = onesLeft-- > 0 ? TRUE : FALSE;
      for (int i = 0; i < width; i++) {
        int differ = gates.xor(a[i], b[i]);
        sums[i] = gates.xor(differ, c[i]);
        carries[i + 1] = gates.mux(differ, c[i], a[i]);
      }
      rows.add(sums);
      rows.add(Arrays.copyOf(carries, width));
    }
    while (rows.size() < 2) {
      rows.add(new int[width]);
    }
    return add(rows.remove(), rows.remove(), onesLeft > 0 ? TRUE : FALSE);
  }

  /** The rows of a product in LUTs. */
  List<int[]> partialProducts(int[] a, int[] b) {
    List<int[]> rows = new ArrayList<>();
    for (int shift = 0; shift < b.length; shift++) {
      int[] row = new int[a.length];
      for (int i = shift; i < a.length; i++) {
        row[i] = gates.and(a[i - shift], b[shift]);
      }
      rows.add(row);
    }
    return rows;
  }

  /** Whether the unsigned {@code a} is below {@code b}, or else {@code ifEqual}. */
  int less(int[] a, int[] b, int ifEqual) {
    if (!cells.carryHasXor()) {
      boolean fitsLut = variables(a, 0, a.length) + variables(b, 0, b.length) <= cells.lutInputs();
      int carry = ifEqual;
      for (int i = 0; i < a.length; i++) {
        carry = carry(b[i], not(a[i]), carry, !fitsLut);
      }
      return carry;
    }
    List<int[]> groups = new ArrayList<>();
    for (int from = 0, to = 0; from < a.length; from = to) {
      int below = FALSE;
      int same = TRUE;
      while (to < a.length
          && variables(a, from, to + 1) + variables(b, from, to + 1) <= cells.lutInputs()) {
        int differ = gates.xor(a[to], b[to]);
        below = gates.mux(differ, b[to], below);
        same = gates.and(same, not(differ));
        to++;
      }
      groups.add(new int[] {same, below});
    }
    int carry = ifEqual;
    for (int[] group : groups) {
      carry =
          groups.size() < SHORTEST_CHAIN
              ? gates.mux(group[0], carry, group[1])
              : gates.shared(Kind.CARRY, group[0], group[1], carry);
    }
    return carry;
  }

  private int[] add(int[] a, int[] b, int carryIn) {
    boolean chained = a.length >= SHORTEST_CHAIN;
    int[] sum = new int[a.length];
    int carry = carryIn;
    for (int i = 0; i < a.length; i++) {
      int differ = gates.xor(a[i], b[i]);
      sum[i] =
          chained && cells.carryHasXor() && !isConstant(carry) && differ != FALSE
              ? gates.shared(Kind.WIRE, differ, carry, TRUE)
              : gates.xor(differ, carry);
      carry = carry(a[i], b[i], carry, chained);
    }
    return sum;
  }

  private int carry(int a, int b, int carry, boolean chained) {
    if (a == b || a == carry) {
      return a;
    } else if (b == carry) {
      return b;
    } else if (!chained) {
      return gates.mux(gates.xor(a, b), carry, a);
    }
    return gates.shared(Kind.CARRY, cells.carryHasXor() ? gates.xor(a, b) : b, a, carry);
  }

  /** Moves the bits of each column into the first rows. */
  private static List<int[]> packed(List<int[]> terms) {
    int width = terms.get(0).length;
    List<int[]> rows = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      int height = 0;
      for (int[] term : terms) {
        if (term[column] != FALSE) {
          if (height == rows.size()) {
            rows.add(new int[width]);
          }
          rows.get(height++)[column] = term[column];
        }
      }
    }
    return rows;
  }

  private static int variables(int[] word, int from, int to) {
    int count = 0;
    for (int i = from; i < to; i++) {
      count += isConstant(word[i]) ? 0 : 1;
    }
    return count;
  }
}
