package lidc.sim.netlist;

import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LAND;
import static org.objectweb.asm.Opcodes.LMUL;
import static org.objectweb.asm.Opcodes.LNEG;
import static org.objectweb.asm.Opcodes.LOR;
import static org.objectweb.asm.Opcodes.LSHL;
import static org.objectweb.asm.Opcodes.LSHR;
import static org.objectweb.asm.Opcodes.LSUB;
import static org.objectweb.asm.Opcodes.LUSHR;
import static org.objectweb.asm.Opcodes.LXOR;

import java.util.HashMap;
import java.util.Map;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.Op;

/**
 * Pushes the values of one partition's nodes. The code has no branch, so it costs the same for any
 * data, and the JIT never has to compile it again. Bits above a value's width are zero.
 */
final class Expressions {
  private static final String BINARY = "(JJ)J";

  /** The JVM takes this many bits of a shift count. */
  private static final int COUNT_BITS = 6;

  private final Logic logic;
  private final FlatNetlist netlist;
  private final Layout layout;
  private final Code code;
  private final Map<Integer, Integer> locals = new HashMap<>();

  Expressions(Logic logic, Layout layout, Code code) {
    this.logic = logic;
    this.netlist = logic.netlist();
    this.layout = layout;
    this.code = code;
  }

  /** Computes a node into a local, from which all later uses take it. */
  void keep(int node) {
    compute(node);
    locals.put(node, code.popIntoNewLocal());
  }

  /** Pushes a node's value; one that is neither kept nor in a slot is computed on the spot. */
  void push(int node) {
    Integer local = locals.get(node);
    if (local != null) {
      code.pushLocal(local);
    } else if (logic.isConstant(node)) {
      code.pushLong(logic.constant(node));
    } else if (layout.slot(node) != Layout.NO_SLOT) {
      code.pushSlot(layout.slot(node));
    } else {
      compute(node);
    }
  }

  void pushOperand(int node, int index) {
    push(logic.operand(node, index));
  }

  /** Pushes what a register or a registered read takes at the next edge, reset aside. */
  void pushNext(int node) {
    int enable = logic.operand(node, 1);
    boolean always = logic.isConstant(enable) && logic.constant(enable) == 1;
    if (!always) {
      push(node);
      code.emit(DUP2);
    }
    if (netlist.op(node) == Op.REGISTER) {
      pushOperand(node, 0);
    } else {
      read(node);
    }
    if (!always) {
      choose(enable, netlist.width(node));
    }
  }

  private void compute(int node) {
    int width = netlist.width(node);
    Op op = netlist.op(node);
    switch (op) {
      case READ -> read(node);
      case NOT -> {
        pushOperand(node, 0);
        code.apply(LXOR, Op.mask(width));
      }
      case AND -> combine(node, LAND);
      case OR -> combine(node, LOR);
      case XOR -> combine(node, LXOR);
      case ADD, SUB, MUL -> {
        combine(node, op == Op.ADD ? LADD : op == Op.SUB ? LSUB : LMUL);
        code.truncate(width);
      }
      case SMUL -> {
        pushSigned(node, 0);
        pushSigned(node, 1);
        code.emit(LMUL);
        code.truncate(width);
      }
      case EQ, NE, ANY, ALL -> equality(node, op);
      case ULT, SLT -> less(node, 0, op == Op.SLT);
      case ULE, SLE -> {
        less(node, 1, op == Op.SLE);
        code.apply(LXOR, 1);
      }
      case SHL -> shift(node, LSHL, "shiftLeft");
      case LSHR -> shift(node, LUSHR, "shiftRight");
      case ASHR -> shift(node, LSHR, "shiftRightSigned");
      case MUX -> {
        pushOperand(node, 2);
        code.emit(DUP2);
        pushOperand(node, 1);
        choose(logic.operand(node, 0), width);
      }
      case SLICE -> {
        pushOperand(node, 0);
        code.shift(LUSHR, (int) netlist.value(node));
        code.truncate(width);
      }
      case CONCAT -> {
        pushOperand(node, 0);
        code.shift(LSHL, operandWidth(node, 1));
        pushOperand(node, 1);
        code.emit(LOR);
      }
      case SEXT -> {
        pushSigned(node, 0);
        code.truncate(width);
      }
      case INPUT, CONSTANT, RESET, INSTANCE, REGISTER, READ_REGISTERED, COPY, ZEXT ->
          throw new IllegalArgumentException(op + " is never computed");
    }
  }

  private void combine(int node, int opcode) {
    pushOperand(node, 0);
    pushOperand(node, 1);
    code.emit(opcode);
  }

  private void read(int node) {
    code.pushAddress(layout.contents(logic.operand(node, 2)));
    pushOperand(node, 0);
    code.emit(L2I, IADD, LALOAD);
  }

  /** Turns x, x, y on the stack into y if {@code select} is true, and else into x. */
  private void choose(int select, int width) {
    code.emit(LXOR);
    push(select);
    if (width > 1) {
      code.emit(LNEG);
    }
    code.emit(LAND, LXOR);
  }

  private void equality(int node, Op op) {
    int width = operandWidth(node, 0);
    if (op == Op.EQ || op == Op.NE) {
      combine(node, LXOR);
    } else {
      pushOperand(node, 0);
    }
    if (op == Op.ALL) {
      code.apply(LXOR, Op.mask(width));
    }
    code.testNonZero(width);
    if (op == Op.EQ || op == Op.ALL) {
      code.apply(LXOR, 1);
    }
  }

  /** Whether operand {@code first} is less than the other one. */
  private void less(int node, int first, boolean signed) {
    for (int index : new int[] {first, 1 - first}) {
      if (signed) {
        pushSigned(node, index);
      } else {
        pushOperand(node, index);
      }
    }
    if (operandWidth(node, 0) == Long.SIZE) {
      code.call(signed ? "signedLess" : "unsignedLess", BINARY);
    } else {
      code.emit(LSUB);
      code.shift(LUSHR, Long.SIZE - 1);
    }
  }

  private void shift(int node, int opcode, String forLongCounts) {
    if (opcode == LSHR) {
      pushSigned(node, 0);
    } else {
      pushOperand(node, 0);
    }
    pushOperand(node, 1);
    if (operandWidth(node, 1) <= COUNT_BITS) {
      code.emit(L2I, opcode);
    } else {
      code.call(forLongCounts, BINARY);
    }
    code.truncate(netlist.width(node));
  }

  private void pushSigned(int node, int index) {
    pushOperand(node, index);
    code.extendSign(operandWidth(node, index));
  }

  /** The width in the netlist; the node that stands in for the operand may be narrower. */
  private int operandWidth(int node, int index) {
    return netlist.width(netlist.operand(node, index));
  }
}
