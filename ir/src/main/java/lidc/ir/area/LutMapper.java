package lidc.ir.area;

import java.util.Arrays;
import java.util.List;

/**
 * Covers the live gates with LUTs, by priority cuts (Mishchenko, Cho, Chatterjee and Brayton,
 * "Combinational and Sequential Mapping with Priority Cuts"): each gate keeps its few cheapest cuts
 * by area flow, and then takes the one that adds least to the cover.
 */
final class LutMapper {
  private static final int CUTS = 5;
  private static final int RECOVERIES = 2;
  private static final int[][] NO_INPUT = {{}};

  private final Gates gates;
  private final int[] uses;
  private final int[] prices;
  private final int[][][] cuts;
  private final int[][] chosen;
  private final float[] flows;
  private final int[] references;
  private final int[] stack;

  /** For each node, whether hard cells read it as it is (bit 0) and inverted (bit 1). */
  private final byte[] polarities;

  private final int[][] best = new int[CUTS][];
  private final float[] bestFlows = new float[CUTS];
  private int found;

  /** {@code prices} has what the mapper pays for a LUT of one input, of two, and so on. */
  LutMapper(Gates gates, int[] uses, List<Integer> prices) {
    this.gates = gates;
    this.uses = uses;
    this.prices = prices.stream().mapToInt(Integer::intValue).toArray();
    cuts = new int[gates.size()][][];
    chosen = new int[gates.size()][];
    flows = new float[gates.size()];
    references = new int[gates.size()];
    stack = new int[gates.size()];
    polarities = new byte[gates.size()];
    cuts[0] = NO_INPUT;
    for (int node = 1; node < gates.size(); node++) {
      if (uses[node] > 0 && gates.isGate(node)) {
        enumerate(node);
      } else if (uses[node] > 0) {
        cuts[node] = new int[][] {{node}};
      }
    }
    coverPins();
    for (int pass = 0; pass < RECOVERIES; pass++) {
      recover();
    }
  }

  /**
   * The LUTs whose output is this node: one for each polarity, or an inverter after a hard cell.
   */
  int luts(int node) {
    if (!gates.isGate(node)) {
      return node == 0 ? 0 : polarities[node] >> 1;
    }
    return references[node] == 0 ? 0 : Math.max(1, Integer.bitCount(polarities[node]));
  }

  private void enumerate(int node) {
    found = 0;
    int[] pair = new int[prices.length];
    int[] all = new int[prices.length];
    for (int[] a : cutsOfInput(node, 0)) {
      for (int[] b : cutsOfInput(node, 1)) {
        int size = union(a, a.length, b, pair);
        if (size >= 0) {
          for (int[] c : cutsOfInput(node, 2)) {
            offer(all, union(pair, size, c, all));
          }
        }
      }
    }
    chosen[node] = best[0];
    flows[node] = bestFlows[0] / uses[node];
    cuts[node] = Arrays.copyOf(best, found + 1);
    cuts[node][found] = new int[] {node};
  }

  private int[][] cutsOfInput(int node, int index) {
    return cuts[Gates.node(gates.input(node, index))];
  }

  private void offer(int[] leaves, int size) {
    if (size < 0) {
      return;
    }
    float flow = prices[size - 1];
    for (int i = 0; i < size; i++) {
      flow += flows[leaves[i]];
    }
    int place = found;
    while (place > 0
        && (flow < bestFlows[place - 1]
            || (flow == bestFlows[place - 1] && size < best[place - 1].length))) {
      place--;
    }
    for (int i = 0; i < place && place < CUTS; i++) {
      if (Arrays.equals(best[i], 0, best[i].length, leaves, 0, size)) {
        return;
      }
    }
    if (place < CUTS) {
      found = Math.min(found + 1, CUTS);
      System.arraycopy(best, place, best, place + 1, found - 1 - place);
      System.arraycopy(bestFlows, place, bestFlows, place + 1, found - 1 - place);
      best[place] = Arrays.copyOf(leaves, size);
      bestFlows[place] = flow;
    }
  }

  /** Merges sorted leaves, and gives their number, or -1 if they do not fit. */
  private static int union(int[] a, int sizeA, int[] b, int[] merged) {
    int size = 0;
    for (int i = 0, j = 0; i < sizeA || j < b.length; size++) {
      if (size == merged.length) {
        return -1;
      }
      int left = i < sizeA ? a[i] : Integer.MAX_VALUE;
      int right = j < b.length ? b[j] : Integer.MAX_VALUE;
      merged[size] = Math.min(left, right);
      i += left <= right ? 1 : 0;
      j += right <= left ? 1 : 0;
    }
    return size;
  }

  private void coverPins() {
    for (int node = 1; node < gates.size(); node++) {
      for (int i = 0; i < Gates.INPUTS && uses[node] > 0 && !gates.isGate(node); i++) {
        int signal = gates.input(node, i);
        polarities[Gates.node(signal)] |= (byte) (Gates.isInverted(signal) ? 2 : 1);
        count(new int[] {Gates.node(signal)}, 1);
      }
    }
  }

  private void recover() {
    for (int node = 1; node < gates.size(); node++) {
      if (references[node] > 0 && cuts[node].length > 2) {
        int least = count(chosen[node], -1);
        for (int i = 0; i < cuts[node].length - 1; i++) {
          int[] cut = cuts[node][i];
          int price = count(cut, 1);
          count(cut, -1);
          if (price < least) {
            least = price;
            chosen[node] = cut;
          }
        }
        count(chosen[node], 1);
      }
    }
  }

  /**
   * Adds a cut to the cover (1) or removes it (-1); gives the price of the LUTs that come or go.
   */
  private int count(int[] cut, int change) {
    int price = 0;
    int height = 0;
    for (int[] leaves = cut; ; leaves = chosen[stack[--height]]) {
      price += prices[leaves.length - 1];
      for (int leaf : leaves) {
        if (gates.isGate(leaf)) {
          references[leaf] += change;
          if (references[leaf] == Math.max(change, 0)) {
            stack[height++] = leaf;
          }
        }
      }
      if (height == 0) {
        return price;
      }
    }
  }
}
