package lidc.sim.cdfg;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LAND;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LMUL;
import static org.objectweb.asm.Opcodes.LOR;
import static org.objectweb.asm.Opcodes.LSHL;
import static org.objectweb.asm.Opcodes.LSHR;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.LSUB;
import static org.objectweb.asm.Opcodes.LUSHR;
import static org.objectweb.asm.Opcodes.LXOR;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.invoke.MethodHandles;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Writes the bytecode of one {@link Stretch}, as a hidden class. */
final class StretchCompiler {
  private static final String BASE = Type.getInternalName(Stretch.class);
  private static final String FRAME = Type.getDescriptor(Frame.class);

  // The locals of Stretch.run.
  private static final int THIS = 0;
  private static final int FRAME_LOCAL = 1;
  private static final int SLOTS = 2;
  private static final int POSITION = 3;

  private final Routine routine;
  private final SlotUses uses;
  private final int first;
  private final int end;
  private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
  private final MethodVisitor code;
  private final Map<Integer, Label> entries = new TreeMap<>();
  private final Map<Integer, Integer> temporaries = new HashMap<>();

  StretchCompiler(Routine routine, SlotUses uses, int first) {
    this.routine = routine;
    this.uses = uses;
    this.first = first;
    end = Math.min(first + Stretch.LENGTH, routine.steps().length);
    writer.visit(V17, ACC_FINAL | ACC_SUPER, BASE + "Code", null, BASE, null);
    code = writer.visitMethod(0, "run", "(" + FRAME + "[JI)I", null, null);
  }

  Stretch load(Stretch.Machine machine) {
    writeRun();
    writeConstructor();
    try {
      return MethodHandles.lookup()
          .defineHiddenClass(writer.toByteArray(), true)
          .lookupClass()
          .asSubclass(Stretch.class)
          .getDeclaredConstructor(Step[].class, Stretch.Machine.class)
          .newInstance(routine.steps(), machine);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the interpreter's code cannot be loaded", e);
    }
  }

  private void writeConstructor() {
    String type =
        Type.getMethodDescriptor(
            Type.VOID_TYPE, Type.getType(Step[].class), Type.getType(Stretch.Machine.class));
    MethodVisitor method = writer.visitMethod(0, "<init>", type, null, null);
    for (int local = 0; local <= 2; local++) {
      method.visitVarInsn(ALOAD, local);
    }
    method.visitMethodInsn(INVOKESPECIAL, BASE, "<init>", type, false);
    method.visitInsn(RETURN);
    method.visitMaxs(0, 0);
  }

  private void writeRun() {
    for (int position = first; position < end; position++) {
      if (uses.isEntry(position)) {
        entries.put(position, new Label());
      }
    }
    var elsewhere = new Label();
    code.visitVarInsn(ILOAD, POSITION);
    code.visitLookupSwitchInsn(
        elsewhere,
        entries.keySet().stream().mapToInt(Integer::intValue).toArray(),
        entries.values().toArray(Label[]::new));
    for (int position = first; position < end; position++) {
      if (entries.containsKey(position)) {
        code.visitLabel(entries.get(position));
        temporaries.clear();
      }
      write(routine.steps()[position], position);
    }
    leaveAt(end);
    code.visitLabel(elsewhere);
    code.visitVarInsn(ILOAD, POSITION);
    code.visitInsn(IRETURN);
    code.visitMaxs(0, 0);
  }

  private void write(Step step, int position) {
    switch (step.kind) {
      case MOVE -> assign(step, () -> push(step.a));
      case PURE, DIVIDE_OR_SHIFT -> assign(step, () -> compute(step, position));
      case OFFSET -> assign(step, () -> offset(step));
      case LOAD -> assign(step, () -> read(step, position));
      case STORE -> {
        code.visitVarInsn(ALOAD, THIS);
        push(step.a);
        push(step.b);
        access(step, position, "store", "(JJI" + FRAME + "I)V");
      }
      case JUMP, BRANCH -> follow(step, position);
      default -> leaveAt(position);
    }
  }

  private void offset(Step step) {
    push(step.a);
    push(step.b);
    String owner = Type.getInternalName(AddressSpace.class);
    code.visitMethodInsn(INVOKESTATIC, owner, "offset", "(JJ)J", false);
  }

  private void read(Step step, int position) {
    code.visitVarInsn(ALOAD, THIS);
    push(step.a);
    access(step, position, "load", "(JI" + FRAME + "I)J");
    with(LAND, step.type.mask());
  }

  private void access(Step step, int position, String method, String type) {
    code.visitLdcInsn(step.type.bytes());
    code.visitVarInsn(ALOAD, FRAME_LOCAL);
    call(method, type, position);
  }

  private void follow(Step step, int position) {
    code.visitVarInsn(ALOAD, THIS);
    code.visitLdcInsn(step.result);
    call("spend", "(II)V", position);
    if (step.kind == Step.Kind.BRANCH) {
      var ifFalse = new Label();
      push(step.a);
      code.visitInsn(LCONST_0);
      code.visitInsn(LCMP);
      code.visitJumpInsn(IFEQ, ifFalse);
      goTo(step.b);
      code.visitLabel(ifFalse);
    }
    goTo(step.c);
  }

  private void goTo(int position) {
    Label entry = entries.get(position);
    if (entry == null) {
      leaveAt(position);
    } else {
      code.visitJumpInsn(GOTO, entry);
    }
  }

  private void leaveAt(int position) {
    code.visitLdcInsn(position);
    code.visitInsn(IRETURN);
  }

  private void compute(Step step, int position) {
    IntConsumer signed = slot -> pushSigned(slot, step.firstType.width());
    IntConsumer unsigned = this::pushUnsigned;
    switch (step.opcode) {
      case ADD -> combine(LADD, step);
      case SUB -> combine(LSUB, step);
      case MUL -> combine(LMUL, step);
      case AND -> combine(LAND, step);
      case OR -> combine(LOR, step);
      case XOR -> combine(LXOR, step);
      case SHL -> shift(LSHL, this::push, step, position);
      case LSHR -> shift(LUSHR, this::push, step, position);
      case ASHR -> shift(LSHR, signed, step, position);
      case EQ -> compare("equal", this::push, step.a, step.b, false);
      case NE -> compare("equal", this::push, step.a, step.b, true);
      case SLT -> compare("less", signed, step.a, step.b, false);
      case SLE -> compare("less", signed, step.b, step.a, true);
      case ULT -> compare("less", unsigned, step.a, step.b, false);
      case ULE -> compare("less", unsigned, step.b, step.a, true);
      case TRUNC, ZEXT, BITCAST -> push(step.a);
      case SEXT -> signed.accept(step.a);
      case SELECT -> {
        pushOperands(step);
        code.visitMethodInsn(INVOKESTATIC, BASE, "select", "(JJJ)J", false);
      }
      default -> evaluate(step, position);
    }
    with(LAND, step.type.mask());
  }

  private void combine(int operation, Step step) {
    push(step.a);
    push(step.b);
    code.visitInsn(operation);
  }

  /** Only a constant count is known to need no warning. */
  private void shift(int operation, IntConsumer operand, Step step, int position) {
    long count = uses.isConstant(step.b) ? routine.blankFrame()[step.b] : -1;
    if (count < 0 || count >= step.type.width()) {
      evaluate(step, position);
    } else {
      operand.accept(step.a);
      code.visitLdcInsn((int) count);
      code.visitInsn(operation);
    }
  }

  private void compare(String test, IntConsumer operand, int left, int right, boolean negated) {
    operand.accept(left);
    operand.accept(right);
    code.visitMethodInsn(INVOKESTATIC, BASE, test, "(JJ)J", false);
    if (negated) {
      with(LXOR, 1);
    }
  }

  private void evaluate(Step step, int position) {
    code.visitVarInsn(ALOAD, THIS);
    pushOperands(step);
    call("evaluate", "(JJJI)J", position);
  }

  private void call(String method, String type, int position) {
    code.visitLdcInsn(position);
    code.visitMethodInsn(INVOKEVIRTUAL, BASE, method, type, false);
  }

  private void with(int operation, long constant) {
    code.visitLdcInsn(constant);
    code.visitInsn(operation);
  }

  private void pushOperands(Step step) {
    push(step.a);
    push(step.b);
    push(step.c);
  }

  private void pushSigned(int slot, int width) {
    push(slot);
    for (int operation : new int[] {LSHL, LSHR}) {
      code.visitLdcInsn(Long.SIZE - width);
      code.visitInsn(operation);
    }
  }

  /** Pushes a number whose signed order is the slot's unsigned one. */
  private void pushUnsigned(int slot) {
    push(slot);
    with(LXOR, Long.MIN_VALUE);
  }

  private void push(int slot) {
    if (uses.isConstant(slot)) {
      code.visitLdcInsn(routine.blankFrame()[slot]);
    } else if (uses.isTemporary(slot)) {
      code.visitVarInsn(LLOAD, requireNonNull(temporaries.get(slot)));
    } else {
      code.visitVarInsn(ALOAD, SLOTS);
      code.visitLdcInsn(slot);
      code.visitInsn(LALOAD);
    }
  }

  private void assign(Step step, Runnable value) {
    if (uses.isTemporary(step.result)) {
      value.run();
      int fresh = POSITION + 1 + 2 * temporaries.size();
      code.visitVarInsn(LSTORE, temporaries.computeIfAbsent(step.result, slot -> fresh));
    } else {
      code.visitVarInsn(ALOAD, SLOTS);
      code.visitLdcInsn(step.result);
      value.run();
      code.visitInsn(LASTORE);
    }
  }
}
