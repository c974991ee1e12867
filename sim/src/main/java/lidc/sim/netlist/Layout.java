package lidc.sim.netlist;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import lidc.ir.netlist.Cell;

/**
 * Where everything is in the one array of a simulation. In order, it holds:
 *
 * <ol>
 *   <li>a word for each bank, with a bit for each partition that must be evaluated;
 *   <li>the same for those that must be committed at the next edge;
 *   <li>a slot for each input, output and value that leaves its partition; two for a register, its
 *       value and its next value; three for a write port;
 *   <li>the tables that {@link Bank#wake} reads;
 *   <li>the words of the RAMs.
 * </ol>
 */
final class Layout {
  static final int NO_SLOT = -1;

  /** Compiled code wakes up to this many banks itself, and more of them through a table. */
  static final int MOST_BANKS_INLINE = 2;

  /** The partitions of one bank that read a node. */
  record Readers(int bank, long partitions) {}

  private final Logic logic;
  private final int banks;
  private final List<List<Readers>> readers;
  private final int[] slots;
  private final int[] tables;
  private final int[] contents;
  private int size;

  Layout(Logic logic, Partitions partitions) {
    this.logic = logic;
    banks = (partitions.count() + Bank.SIZE - 1) / Bank.SIZE;
    size = 2 * banks;
    readers = new ArrayList<>(Collections.nCopies(logic.size(), List.of()));
    slots = new int[logic.size()];
    tables = new int[logic.size()];
    contents = new int[logic.size()];
    Arrays.fill(slots, NO_SLOT);
    Arrays.fill(tables, NO_SLOT);
    findReaders(partitions);
    assignSlots(partitions);
    for (int node = 0; node < logic.size(); node++) {
      if (logic.isInput(node) || readers(node).size() > MOST_BANKS_INLINE) {
        tables[node] = allocate(1 + 2 * readers(node).size());
      }
    }
    for (int node = logic.ramNode(0); node < logic.size(); node++) {
      contents[node] = allocate(logic.ram(node).words());
    }
  }

  int banks() {
    return banks;
  }

  /** The word that says which partitions of a bank must be committed. */
  int pending(int bank) {
    return banks + bank;
  }

  /** A node's first slot, or {@link #NO_SLOT}. */
  int slot(int node) {
    return slots[node];
  }

  /** The first word of a RAM. */
  int contents(int ramNode) {
    return contents[ramNode];
  }

  /** The partitions to evaluate again when a node has changed. */
  List<Readers> readers(int node) {
    return readers.get(node);
  }

  /** The table of a node's readers, or {@link #NO_SLOT}. Every input has one. */
  int table(int node) {
    return tables[node];
  }

  /** An array with the tables filled in, and all else zero. */
  long[] newState() {
    long[] state = new long[size];
    for (int node = 0; node < tables.length; node++) {
      if (tables[node] != NO_SLOT) {
        int at = tables[node];
        state[at++] = readers(node).size();
        for (Readers each : readers(node)) {
          state[at++] = each.bank();
          state[at++] = each.partitions();
        }
      }
    }
    return state;
  }

  private void findReaders(Partitions partitions) {
    for (int partition = 0; partition < partitions.count(); partition++) {
      for (int step : partitions.steps(partition)) {
        for (int i = 0; i < Logic.OPERANDS; i++) {
          int node = logic.operand(step, i);
          if (node != Cell.NONE
              && !logic.isConstant(node)
              && (!logic.isComputed(node) || partitions.home(node) != partition)) {
            addReader(node, partition);
          }
        }
      }
    }
  }

  private void addReader(int node, int partition) {
    if (readers(node).isEmpty()) {
      readers.set(node, new ArrayList<>(1));
    }
    List<Readers> list = readers(node);
    int bank = partition / Bank.SIZE;
    long bits = Bank.bit(partition);
    if (!list.isEmpty() && list.get(list.size() - 1).bank() == bank) {
      bits |= list.remove(list.size() - 1).partitions();
    }
    list.add(new Readers(bank, bits));
  }

  private void assignSlots(Partitions partitions) {
    var outputs = new BitSet();
    logic.outputs().forEach(outputs::set);
    for (int node = 0; node < logic.size(); node++) {
      if (logic.isInput(node)) {
        slots[node] = allocate(1);
      }
    }
    for (int partition = 0; partition < partitions.count(); partition++) {
      for (int node : partitions.steps(partition)) {
        if (logic.isState(node)) {
          slots[node] = allocate(logic.isRam(node) ? Logic.OPERANDS : 2);
        } else if (outputs.get(node) || !readers(node).isEmpty()) {
          slots[node] = allocate(1);
        }
      }
    }
  }

  private int allocate(int words) {
    int first = size;
    size = Math.addExact(size, words);
    return first;
  }
}
