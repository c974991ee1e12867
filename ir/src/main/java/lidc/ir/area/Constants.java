package lidc.ir.area;
import java.util.BitSet;

import java.util.HashMap;
import java.util.Map;

/**
 * What one pass over a design leaves for the next: the stored bits that are constant, or that equal
 * another. Every pass gives the same signals to the bits of registers.
 */
final class Constants {
  private record Column(int ram, int bit) {}

  private final Map<Integer, Integer> replacements = new HashMap<>();
  private final Map<Column, Integer> columns = new HashMap<>();
  private final BitSet smallProducts = new BitSet();

  /** How many facts there are. */
  int size() {
    return replacements.size() + columns.size() + smallProducts.cardinality();
  }

  void markSmall(int product) {
    smallProducts.set(product);
  }

  /** Whether constant bits have left a product too small for a DSP block. */
  boolean isSmall(int product) {
    return smallProducts.get(product);
  }

  void replace(int flipFlop, int signal) {
    replacements.put(flipFlop, signal);
  }

  /** What stands for a flip-flop, which may be itself. */
  int resolve(int flipFlop) {
    int signal = flipFlop;
    for (Integer next = flipFlop; next != null; next = replacements.get(signal)) {
      signal = next;
    }
    return signal;
  }

  void fixColumn(int ram, int bit, int constant) {
    columns.put(new Column(ram, bit), constant);
  }

  /** The constant that every word of a RAM has in that bit, or a negative number. */
  int column(int ram, int bit) {
    return columns.getOrDefault(new Column(ram, bit), -1);
  }
}
