package lidc.cli.equiv;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/**
 * A queue whose words shift when a token comes. Two that get the same tokens hold the same words,
 * however far each has been read, which spares the prover that lemma.
 */
final class TokenQueue {
  static final String COUNT = "_count";

  private final ModuleBuilder m;
  private final String name;
  private final int slots;
  private final Register count;

  TokenQueue(ModuleBuilder m, String name, int slots) {
    this.m = m;
    this.name = name;
    this.slots = slots;
    count = m.register(name + COUNT, Integer.SIZE - Integer.numberOfLeadingZeros(slots), 0);
  }

  /** The name of a register; slot 1 has the youngest token. */
  static String word(String queue, int field, int slot) {
    return queue + "_word" + field + "_" + slot;
  }

  Wire hasToken() {
    return count.any();
  }

  Wire isFull() {
    return count.eq(slots);
  }

  /** Gives the oldest token, and {@code token} itself while there is none. */
  List<Wire> connect(Wire push, List<Wire> token, Wire pop) {
    count.loadWhen(push.xor(pop), push.mux(count.add(1), count.sub(1)));
    var oldest = new ArrayList<Wire>();
    for (Wire field : token) {
      Wire chosen = field;
      Wire younger = field;
      for (int slot = 1; slot <= slots; slot++) {
        Register word = m.register(word(name, oldest.size(), slot), field.width());
        word.loadWhen(push, younger);
        chosen = count.eq(slot).mux(word, chosen);
        younger = word;
      }
      oldest.add(chosen);
    }
    return oldest;
  }
}
