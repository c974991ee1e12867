package lidc.sim.netlist;

import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.DUP2_X2;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.LMUL;
import static org.objectweb.asm.Opcodes.LOR;
import static org.objectweb.asm.Opcodes.LXOR;
import static org.objectweb.asm.Opcodes.RETURN;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import lidc.sim.netlist.Layout.Readers;

/**
 * Writes one of the two methods of a partition. Evaluation writes no state but next values, and a
 * commit reads nothing but next values, so partitions may be committed in any order.
 */
final class PartitionCompiler {
  /** Values that have the same readers; any of them can stand for all. */
  private record Group(int node, Differences differences) {}

  private final Logic logic;
  private final Partitions partitions;
  private final Layout layout;
  private final long[] busy;
  private final int partition;
  private final Code code;
  private final Map<List<Readers>, Group> groups = new LinkedHashMap<>();

  PartitionCompiler(
      Logic logic, Partitions partitions, Layout layout, long[] busy, int partition, Code code) {
    this.busy = busy;
    this.logic = logic;
    this.partitions = partitions;
    this.layout = layout;
    this.partition = partition;
    this.code = code;
  }

  /** The body of {@link Bank#evaluate}. */
  void writeEvaluation() {
    var values = new Expressions(logic, layout, code);
    var toCommit = new Differences(code);
    for (int node : partitions.steps(partition)) {
      if (logic.isRam(node)) {
        prepareWrite(node, values);
        toCommit.pop(1);
      } else if (logic.isState(node)) {
        prepareRegister(node, values);
        toCommit.pop(width(node));
      } else if (layout.slot(node) != Layout.NO_SLOT) {
        publish(node, values);
      } else if (partitions.uses(node) > 1) {
        values.keep(node);
      }
    }
    // The JIT drops whatever feeds only a difference that is not used.
    if (!toCommit.isEmpty() && (busy[partition / Bank.SIZE] & Bank.bit(partition)) == 0) {
      toCommit.raise(layout.pending(partition / Bank.SIZE), Bank.bit(partition));
    }
    wakeReaders();
    code.end(RETURN);
  }

  /** The body of {@link Bank#commit}. */
  void writeCommit(IntPredicate isWatched) {
    var watched = new Differences(code);
    var others = new Differences(code);
    for (int node : partitions.steps(partition)) {
      if (logic.isState(node)) {
        commit(node);
        code.emit(DUP2);
        (isWatched.test(node) ? watched : others).pop(width(node));
        noteDifference(node);
      }
    }
    wakeReaders();
    watched.pushAny();
    code.apply(LMUL, Bank.CHANGED | Bank.WATCHED_CHANGED);
    others.pushAny();
    code.emit(LOR, L2I);
    code.end(IRETURN);
  }

  /** Stores the operands of a write port, and pushes its enable. */
  private void prepareWrite(int node, Expressions values) {
    for (int i = 0; i < Logic.OPERANDS; i++) {
      code.pushAddress(layout.slot(node) + i);
      values.pushOperand(node, i);
      code.emit(LASTORE);
    }
    code.pushSlot(layout.slot(node));
  }

  /** Stores a register's next value, and pushes the bits that will flip. */
  private void prepareRegister(int node, Expressions values) {
    code.pushAddress(layout.slot(node) + 1);
    values.pushNext(node);
    code.emit(DUP2_X2, LASTORE);
    values.push(node);
    code.emit(LXOR);
  }

  private void publish(int node, Expressions values) {
    values.keep(node);
    replace(node, () -> values.push(node));
    noteDifference(node);
  }

  /** Updates a register or a RAM, and pushes the bits that have flipped. */
  private void commit(int node) {
    if (logic.isRam(node)) {
      code.pushAddress(layout.slot(node));
      code.pushInt(layout.contents(node));
      code.call("write", "([JII)J");
    } else {
      replace(node, () -> code.pushSlot(layout.slot(node) + 1));
    }
  }

  /** Puts a new value in a node's slot, and pushes the bits that have flipped. */
  private void replace(int node, Runnable pushValue) {
    code.pushSlot(layout.slot(node));
    code.pushAddress(layout.slot(node));
    pushValue.run();
    code.emit(DUP2_X2, LASTORE, LXOR);
  }

  private void noteDifference(int node) {
    groups
        .computeIfAbsent(sleepers(node), readers -> new Group(node, new Differences(code)))
        .differences()
        .pop(width(node));
  }

  private void wakeReaders() {
    for (Map.Entry<List<Readers>, Group> entry : groups.entrySet()) {
      List<Readers> sleepers = entry.getKey();
      Group group = entry.getValue();
      if (sleepers.size() <= Layout.MOST_BANKS_INLINE) {
        for (Readers readers : sleepers) {
          group.differences().raise(readers.bank(), readers.partitions());
        }
      } else {
        group.differences().pushAny();
        code.pushAddress(layout.table(group.node()));
        code.call("wake", "(J[JI)V");
      }
    }
  }

  /** The readers of a node that run only when they are woken. */
  private List<Readers> sleepers(int node) {
    var sleepers = new ArrayList<Readers>();
    for (Readers readers : layout.readers(node)) {
      long idle = readers.partitions() & ~busy[readers.bank()];
      if (idle != 0) {
        sleepers.add(new Readers(readers.bank(), idle));
      }
    }
    return sleepers;
  }

  private int width(int node) {
    return logic.isRam(node) ? logic.ram(node).width() : logic.netlist().width(node);
  }
}
