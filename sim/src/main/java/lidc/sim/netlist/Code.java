package lidc.sim.netlist;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.F_FULL;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.INTEGER;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LAND;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.LCONST_1;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LNEG;
import static org.objectweb.asm.Opcodes.LOR;
import static org.objectweb.asm.Opcodes.LSHL;
import static org.objectweb.asm.Opcodes.LSHR;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.LUSHR;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.SIPUSH;

import lidc.ir.netlist.Op;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;

/** The body of one static method, which works on longs and has the state array in local 0. */
final class Code {
  static final String BANK = Bank.class.getName().replace('.', '/');
  static final String OWNER = BANK + "Code";
  static final String STATE_FIELD = "STATE";
  static final String STATE_TYPE = "[J";

  private final MethodVisitor method;
  private int nextLocal = 1;

  Code(MethodVisitor method) {
    this.method = method;
    method.visitCode();
    method.visitFieldInsn(GETSTATIC, OWNER, STATE_FIELD, STATE_TYPE);
    method.visitVarInsn(ASTORE, 0);
  }

  /** Appends instructions that have no operands. */
  void emit(int... opcodes) {
    for (int opcode : opcodes) {
      method.visitInsn(opcode);
    }
  }

  void pushInt(int value) {
    if (value <= Short.MAX_VALUE) {
      method.visitIntInsn(value <= Byte.MAX_VALUE ? BIPUSH : SIPUSH, value);
    } else {
      method.visitLdcInsn(value);
    }
  }

  void pushLong(long value) {
    if (value == 0 || value == 1) {
      emit(value == 0 ? LCONST_0 : LCONST_1);
    } else {
      method.visitLdcInsn(value);
    }
  }

  void pushState() {
    method.visitVarInsn(ALOAD, 0);
  }

  /** Pushes the array and an index, for a load or a store. */
  void pushAddress(int slot) {
    pushState();
    pushInt(slot);
  }

  void pushSlot(int slot) {
    pushAddress(slot);
    emit(LALOAD);
  }

  void pushLocal(int local) {
    method.visitVarInsn(LLOAD, local);
  }

  void popInto(int local) {
    method.visitVarInsn(LSTORE, local);
  }

  /** Moves the top of the stack to a new local, and gives its number. */
  int popIntoNewLocal() {
    int local = nextLocal;
    nextLocal += 2;
    popInto(local);
    return local;
  }

  /** Combines the top of the stack with a constant. */
  void apply(int opcode, long constant) {
    pushLong(constant);
    emit(opcode);
  }

  void shift(int opcode, int count) {
    if (count > 0) {
      pushInt(count);
      emit(opcode);
    }
  }

  void truncate(int width) {
    if (width < Long.SIZE) {
      apply(LAND, Op.mask(width));
    }
  }

  void extendSign(int width) {
    shift(LSHL, Long.SIZE - width);
    shift(LSHR, Long.SIZE - width);
  }

  /** Replaces a value of that width by 1, unless it is 0. */
  void testNonZero(int width) {
    if (width == Long.SIZE) {
      emit(DUP2, LNEG, LOR);
      shift(LUSHR, Long.SIZE - 1);
    } else if (width > 1) {
      emit(LNEG);
      shift(LUSHR, Long.SIZE - 1);
    }
  }

  /**
   * Jumps to the label unless one of these flags is up, or is among those that {@code always} are.
   */
  Label skipUnless(int word, long flags, long always) {
    var label = new Label();
    if ((flags & always) == 0) {
      pushSlot(word);
      apply(LAND, flags);
      emit(LCONST_0, LCMP);
      method.visitJumpInsn(IFEQ, label);
    }
    return label;
  }

  /** Places a label, at which no local but the state is live and the stack holds at most an int. */
  void land(Label label, boolean holdsInt) {
    emit(NOP); // Two frames may not share an instruction.
    method.visitLabel(label);
    method.visitFrame(
        F_FULL, 1, new Object[] {STATE_TYPE}, holdsInt ? 1 : 0, new Object[] {INTEGER});
  }

  /** Calls a static method of {@link Bank}. */
  void call(String name, String descriptor) {
    method.visitMethodInsn(INVOKESTATIC, BANK, name, descriptor, false);
  }

  void end(int returnOpcode) {
    emit(returnOpcode);
    method.visitMaxs(0, 0);
    method.visitEnd();
  }
}
