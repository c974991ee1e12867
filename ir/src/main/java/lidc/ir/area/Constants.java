package lidc.ir.area;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * What one pass over a design leaves for the next: the stored bits that are constant, or that equal
 * another. Every pass gives the same signals to the bits of registers.
 */
final class Constants {
  /** The DSP blocks of a product, and the bits that they give. */
  record Product(int blocks, int width) {}

  private record Column(int ram, int bit) {}

  private final Map<Integer, Integer> replacements = new HashMap<>();
  private final Map<Column, Integer> columns = new HashMap<>();
  private final Map<Integer, Product> products = new HashMap<>();

  /** How many facts there are. */
  int size() {
    return replacements.size() + columns.size();
  }

  /** The first pass decides about a product: synthesis does so before it looks into any RAM. */
  Product product(int net, Supplier<Product> decision) {
    return products.computeIfAbsent(net, unused -> decision.get());
  }

  boolean isInLuts(int net) {
    Product product = products.get(net);
    return product != null && product.blocks() == 0;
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
