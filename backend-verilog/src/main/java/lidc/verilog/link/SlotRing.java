package lidc.verilog.link;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/**
 * The slots of a circular queue, and pointers that go round them. They are a RAM, unless they are
 * few or reset must put tokens in them.
 */
final class SlotRing {
  private static final int MOST_REGISTERS = 2;

  private final ModuleBuilder m;
  private final int slots;

  SlotRing(ModuleBuilder m, int slots) {
    this.m = m;
    this.slots = slots;
  }

  /** The bits that hold any number up to {@code most}. */
  static int bitsFor(int most) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(most);
  }

  /** Adds one to a count if only {@code up} is high, and takes one if only {@code down} is. */
  static Wire stepped(Wire count, Wire up, Wire down) {
    return count.add(up.zext(count.width())).sub(down.zext(count.width()));
  }

  Register pointer(String name, int start) {
    return m.register(name, bitsFor(slots - 1), start % slots);
  }

  Wire after(Wire pointer) {
    if (slots == 1) {
      return pointer;
    }
    Wire next = pointer.add(1);
    return Integer.bitCount(slots) == 1 ? next : pointer.eq(slots - 1).mux(next.constant(0), next);
  }

  /** Builds the slots, with {@code tokens} in the first, and gives the word at {@code readAt}. */
  Wire store(List<Long> tokens, Wire writes, Wire writeAt, Wire data, Wire readAt) {
    if (tokens.isEmpty() && slots > MOST_REGISTERS) {
      RamPorts ram = m.ram("slots", data.width(), slots);
      ram.write(writes, writeAt, data);
      return ram.read(readAt);
    }
    List<Wire> words = new ArrayList<>();
    for (int i = 0; i < slots; i++) {
      Register slot =
          i < tokens.size()
              ? m.register("slot" + i, data.width(), tokens.get(i))
              : m.register("slot" + i, data.width());
      slot.loadWhen(writes.and(writeAt.eq(i)), data);
      words.add(slot);
    }
    return chosen(words, readAt);
  }

  private static Wire chosen(List<Wire> words, Wire index) {
    if (words.size() == 1) {
      return words.get(0);
    }
    int bit = bitsFor(words.size() - 1) - 1;
    Wire upper = chosen(words.subList(1 << bit, words.size()), index);
    return index.bit(bit).mux(upper, chosen(words.subList(0, 1 << bit), index));
  }
}
