package lidc.sim.netlist;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.invoke.MethodHandles;
import java.util.function.IntPredicate;
import lidc.ir.netlist.Op;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Makes a class for each {@link Bank}. The state array is a constant of that class, so the JIT
 * knows the address of every slot and checks no bounds. The classes are hidden ones, which are
 * collected with their simulator.
 */
final class BankCompiler {
  private static final String HANDLES = "java/lang/invoke/MethodHandles";
  private static final String LOOKUP = "L" + HANDLES + "$Lookup;";

  /** So many idle partitions in a row cost one test. */
  private static final int GROUP = 8;

  private final Logic logic;
  private final Partitions partitions;
  private final Layout layout;
  private final IntPredicate isWatched;
  private final long[] busy;

  /** {@code busy} has, for each bank, the partitions that run whatever their flags say. */
  BankCompiler(
      Logic logic, Partitions partitions, Layout layout, IntPredicate isWatched, long[] busy) {
    this.busy = busy;
    this.logic = logic;
    this.partitions = partitions;
    this.layout = layout;
    this.isWatched = isWatched;
  }

  Bank load(int bank, long[] state) {
    try {
      return MethodHandles.lookup()
          .defineHiddenClassWithClassData(classFile(bank), state, true)
          .lookupClass()
          .asSubclass(Bank.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the simulator's code cannot be loaded", e);
    }
  }

  byte[] classFile(int bank) {
    var writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(V17, ACC_FINAL | ACC_SUPER, Code.OWNER, null, Code.BANK, null);
    writeStateField(writer);
    writeConstructor(writer);
    int first = bank * Bank.SIZE;
    int count = Math.min(Bank.SIZE, partitions.count() - first);
    for (int i = 0; i < count; i++) {
      compiler(writer, first + i, "evaluate" + i, "()V").writeEvaluation();
      compiler(writer, first + i, "commit" + i, "()I").writeCommit(isWatched);
    }
    writeDispatch(writer, "evaluate", Type.VOID_TYPE, count, bank, busy[bank]);
    writeDispatch(writer, "commit", Type.INT_TYPE, count, layout.pending(bank), busy[bank]);
    writer.visitEnd();
    return writer.toByteArray();
  }

  private PartitionCompiler compiler(ClassWriter writer, int partition, String name, String type) {
    var code = new Code(writer.visitMethod(ACC_STATIC, name, type, null, null));
    return new PartitionCompiler(logic, partitions, layout, busy, partition, code);
  }

  private static void writeStateField(ClassWriter writer) {
    writer.visitField(ACC_STATIC | ACC_FINAL, Code.STATE_FIELD, Code.STATE_TYPE, null, null);
    MethodVisitor method = writer.visitMethod(ACC_STATIC, "<clinit>", "()V", null, null);
    method.visitMethodInsn(INVOKESTATIC, HANDLES, "lookup", "()" + LOOKUP, false);
    method.visitLdcInsn("_");
    method.visitLdcInsn(Type.getType(Code.STATE_TYPE));
    String classData = "(" + LOOKUP + "Ljava/lang/String;Ljava/lang/Class;)Ljava/lang/Object;";
    method.visitMethodInsn(INVOKESTATIC, HANDLES, "classData", classData, false);
    method.visitTypeInsn(CHECKCAST, Code.STATE_TYPE);
    method.visitFieldInsn(PUTSTATIC, Code.OWNER, Code.STATE_FIELD, Code.STATE_TYPE);
    method.visitInsn(RETURN);
    method.visitMaxs(0, 0);
  }

  private static void writeConstructor(ClassWriter writer) {
    MethodVisitor method = writer.visitMethod(0, "<init>", "()V", null, null);
    method.visitVarInsn(ALOAD, 0);
    method.visitMethodInsn(INVOKESPECIAL, Code.BANK, "<init>", "()V", false);
    method.visitInsn(RETURN);
    method.visitMaxs(0, 0);
  }

  /**
   * Calls the partitions whose flags are up in a word of the state. Each has a test of its own,
   * which a processor predicts far better than one jump for all.
   */
  private static void writeDispatch(
      ClassWriter writer, String name, Type result, int count, int word, long always) {
    MethodVisitor method = writer.visitMethod(0, name, "()" + result, null, null);
    var code = new Code(method);
    boolean gathers = result.equals(Type.INT_TYPE);
    if (gathers) {
      code.emit(ICONST_0);
    }
    for (int first = 0; first < count; first += GROUP) {
      Label afterGroup = code.skipUnless(word, Op.mask(GROUP) << first, always);
      for (int i = first; i < Math.min(first + GROUP, count); i++) {
        Label after = code.skipUnless(word, Bank.bit(i), always);
        method.visitMethodInsn(INVOKESTATIC, Code.OWNER, name + i, "()" + result, false);
        code.emit(gathers ? IOR : NOP);
        code.land(after, gathers);
      }
      code.land(afterGroup, gathers);
    }
    code.end(result.getOpcode(IRETURN));
  }
}
