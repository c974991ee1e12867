package lidc.sim.netlist;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.F_SAME;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.function.IntPredicate;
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

  private final Logic logic;
  private final Partitions partitions;
  private final Layout layout;
  private final IntPredicate isWatched;

  BankCompiler(Logic logic, Partitions partitions, Layout layout, IntPredicate isWatched) {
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
    writeDispatch(writer, "evaluate", Type.VOID_TYPE, count);
    writeDispatch(writer, "commit", Type.INT_TYPE, count);
    writer.visitEnd();
    return writer.toByteArray();
  }

  private PartitionCompiler compiler(ClassWriter writer, int partition, String name, String type) {
    var code = new Code(writer.visitMethod(ACC_STATIC, name, type, null, null));
    return new PartitionCompiler(logic, partitions, layout, partition, code);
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

  /** A switch from a partition's index to its method. */
  private static void writeDispatch(ClassWriter writer, String name, Type result, int count) {
    MethodVisitor method = writer.visitMethod(0, name, "(I)" + result, null, null);
    var cases = new Label[count];
    Arrays.setAll(cases, i -> new Label());
    method.visitVarInsn(ILOAD, 1);
    method.visitTableSwitchInsn(0, count - 1, cases[0], cases);
    for (int i = 0; i < count; i++) {
      method.visitLabel(cases[i]);
      method.visitFrame(F_SAME, 0, null, 0, null);
      method.visitMethodInsn(INVOKESTATIC, Code.OWNER, name + i, "()" + result, false);
      method.visitInsn(result.getOpcode(IRETURN));
    }
    method.visitMaxs(0, 0);
  }
}
