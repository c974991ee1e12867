package lidc.ir.area;

import java.util.Arrays;

/**
 * A graph of one-bit nodes, each with up to three inputs. A signal is twice its node, plus one if
 * it is inverted. Constants fold and equal nodes are one, and a gate comes after its inputs.
 */
final class Gates {
  static final int FALSE = 0;
  static final int TRUE = 1;
  static final int INPUTS = 3;

  enum Kind {
    AND,
    XOR,
    MUX,
    /** Takes data, an enable and a reset. */
    FLIP_FLOP,
    CARRY,
    /** A pin, or a signal inside a hard cell; it takes no room. */
    WIRE,
    /** A LUT of a ROM. */
    TABLE,
    DSP,
    LUT_RAM,
    BLOCK_RAM
  }

  private Kind[] kinds = new Kind[1024];
  private int[] inputs = new int[INPUTS * kinds.length];
  private int[] owners = new int[kinds.length];
  private int[] table = new int[2 * kinds.length];
  private int size;
  private int owner;

  Gates() {
    fresh(Kind.WIRE);
  }

  static int not(int signal) {
    return signal ^ 1;
  }

  static int node(int signal) {
    return signal >> 1;
  }

  static boolean isInverted(int signal) {
    return (signal & 1) != 0;
  }

  static boolean isConstant(int signal) {
    return signal <= TRUE;
  }

  static int bit(long bits, int index) {
    return (int) (bits >>> index & 1);
  }

  int size() {
    return size;
  }

  Kind kind(int node) {
    return kinds[node];
  }

  /** Whether the node is logic for LUTs. */
  boolean isGate(int node) {
    return kinds[node] == Kind.AND || kinds[node] == Kind.XOR || kinds[node] == Kind.MUX;
  }

  int input(int node, int index) {
    return inputs[INPUTS * node + index];
  }

  /** The net that first needed the node. */
  int owner(int node) {
    return owners[node];
  }

  void buildFor(int net) {
    owner = net;
  }

  /** A node that equals no other, and whose inputs may be connected later. */
  int fresh(Kind kind) {
    if (size == kinds.length) {
      grow();
    }
    kinds[size] = kind;
    owners[size] = owner;
    return 2 * size++;
  }

  int connect(int signal, int a, int b, int c) {
    int at = INPUTS * node(signal);
    inputs[at] = a;
    inputs[at + 1] = b;
    inputs[at + 2] = c;
    return signal;
  }

  int shared(Kind kind, int a, int b, int c) {
    if (size == kinds.length) {
      grow();
    }
    int slot = slot(kind, a, b, c);
    if (table[slot] == 0) {
      table[slot] = node(connect(fresh(kind), a, b, c));
    }
    return 2 * table[slot];
  }

  /** One signal that keeps all the given pins of a hard cell alive. */
  int pins(int... signals) {
    int all = FALSE;
    for (int i = 0; i < signals.length; i += 2) {
      all = shared(Kind.WIRE, all, signals[i], i + 1 < signals.length ? signals[i + 1] : FALSE);
    }
    return all;
  }

  int and(int a, int b) {
    int low = Math.min(a, b);
    int high = Math.max(a, b);
    if (low == FALSE || low == not(high)) {
      return FALSE;
    }
    return low == TRUE || low == high ? high : shared(Kind.AND, low, high, FALSE);
  }

  int or(int a, int b) {
    return not(and(not(a), not(b)));
  }

  int xor(int a, int b) {
    int inversion = (a ^ b) & 1;
    int low = Math.min(a, b) & ~1;
    int high = Math.max(a, b) & ~1;
    if (low == high) {
      return inversion;
    }
    return inversion ^ (low == FALSE ? high : shared(Kind.XOR, low, high, FALSE));
  }

  int mux(int select, int ifTrue, int ifFalse) {
    if (isInverted(select)) {
      return mux(not(select), ifFalse, ifTrue);
    }
    int high = node(ifTrue) == node(select) ? not(ifTrue & 1) : ifTrue;
    int low = node(ifFalse) == node(select) ? ifFalse & 1 : ifFalse;
    if (select == FALSE || ifTrue == ifFalse) {
      return ifFalse;
    } else if (isConstant(high)) {
      return high == TRUE ? or(select, low) : and(not(select), low);
    } else if (isConstant(low)) {
      return low == TRUE ? or(not(select), high) : and(select, high);
    } else if (high == not(low)) {
      return xor(select, low);
    }
    int inversion = low & 1;
    return inversion ^ shared(Kind.MUX, select, high ^ inversion, low ^ inversion);
  }

  /** Whether all signals are true, as a balanced tree. */
  int all(int[] signals) {
    int[] level = Arrays.stream(signals).filter(signal -> signal != TRUE).toArray();
    for (int count = level.length; count > 1; count = (count + 1) / 2) {
      for (int i = 0; i < count; i += 2) {
        level[i / 2] = i + 1 < count ? and(level[i], level[i + 1]) : level[i];
      }
    }
    return level.length == 0 ? TRUE : level[0];
  }

  /** The choice that {@code select} numbers, of as many as it has values. */
  int choose(int[] select, int[] choices) {
    int[] level = choices.clone();
    for (int bit = 0; bit < select.length; bit++) {
      for (int i = 0; i < choices.length >> (bit + 1); i++) {
        level[i] = mux(select[bit], level[2 * i + 1], level[2 * i]);
      }
    }
    return level[0];
  }

  /** For each node, how many inputs of live nodes it drives; {@code root} counts as one. */
  int[] uses(int root) {
    int[] uses = new int[size];
    int[] stack = new int[size];
    int height = 0;
    stack[height++] = node(root);
    uses[node(root)]++;
    while (height > 0) {
      int node = stack[--height];
      for (int i = 0; i < INPUTS; i++) {
        int source = node(input(node, i));
        if (source != 0 && uses[source]++ == 0) {
          stack[height++] = source;
        }
      }
    }
    return uses;
  }

  private int slot(Kind kind, int a, int b, int c) {
    int hash = ((a * 0x9E3779B1 + b) * 0x85EBCA6B + c) * 0xC2B2AE35;
    int slot = (hash ^ hash >>> 15) & (table.length - 1);
    for (int node = table[slot]; node != 0; node = table[slot]) {
      if (kinds[node] == kind
          && input(node, 0) == a
          && input(node, 1) == b
          && input(node, 2) == c) {
        break;
      }
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  private void grow() {
    kinds = Arrays.copyOf(kinds, 2 * size);
    inputs = Arrays.copyOf(inputs, INPUTS * kinds.length);
    owners = Arrays.copyOf(owners, kinds.length);
    int[] old = table;
    table = new int[2 * kinds.length];
    for (int node : old) {
      if (node != 0) {
        table[slot(kinds[node], input(node, 0), input(node, 1), input(node, 2))] = node;
      }
    }
  }
}
