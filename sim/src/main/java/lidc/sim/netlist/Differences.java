package lidc.sim.netlist;

import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LAND;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.LNEG;
import static org.objectweb.asm.Opcodes.LOR;

/** A local that gathers the flipped bits of some values, so that one test serves them all. */
final class Differences {
  private static final int UNUSED = -1;

  private final Code code;
  private int local = UNUSED;
  private int width = 1;

  Differences(Code code) {
    this.code = code;
  }

  boolean isEmpty() {
    return local == UNUSED;
  }

  /** Takes in the top of the stack, which has that many bits. */
  void pop(int bits) {
    width = Math.max(width, bits);
    if (isEmpty()) {
      local = code.popIntoNewLocal();
    } else {
      code.pushLocal(local);
      code.emit(LOR);
      code.popInto(local);
    }
  }

  /** Pushes 1 if any bit has flipped, and else 0. */
  void pushAny() {
    if (isEmpty()) {
      code.pushLong(0);
    } else {
      code.pushLocal(local);
      code.testNonZero(width);
    }
  }

  /** Sets flags in a word of the state, if any bit has flipped. */
  void raise(int word, long flags) {
    code.pushAddress(word);
    code.emit(DUP2, LALOAD);
    pushAny();
    code.emit(LNEG);
    code.apply(LAND, flags);
    code.emit(LOR, LASTORE);
  }
}
