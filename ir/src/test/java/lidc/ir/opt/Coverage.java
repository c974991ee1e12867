package lidc.ir.opt;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Runs a check on fresh copies of the project's classes, and tells which basic blocks of some of
 * them it never enters. So a new rule that no case fires does not go unnoticed.
 */
public final class Coverage extends ClassLoader {
  private static final int MOST_BLOCKS = 1 << 14;
  private static final String FLAGS = Entered.class.getName().replace('.', '/');

  /** Each loader has its own copy. */
  public static final class Entered {
    @SuppressWarnings("MutablePublicArray")
    public static final boolean[] BLOCKS = new boolean[MOST_BLOCKS];

    private Entered() {}
  }

  private final Predicate<String> isWatched;
  private final List<String> places = new ArrayList<>();

  /** The blocks that only throw, such as the default of an exhaustive switch. */
  private final BitSet throwing = new BitSet();

  private Coverage(Predicate<String> isWatched) {
    super(Coverage.class.getClassLoader());
    this.isWatched = isWatched;
  }

  /** Each missed block of the classes with a watched name, as {@code Class.method:line}. */
  public static List<String> missedBy(Class<? extends Runnable> check, Predicate<String> isWatched)
      throws ReflectiveOperationException {
    var loader = new Coverage(isWatched);
    loader
        .loadClass(check.getName())
        .asSubclass(Runnable.class)
        .getConstructor()
        .newInstance()
        .run();
    var entered =
        (boolean[]) loader.loadClass(Entered.class.getName()).getField("BLOCKS").get(null);
    assertThat(loader.places).as("watched blocks").isNotEmpty();
    return IntStream.range(0, loader.places.size())
        .filter(block -> !entered[block] && !loader.throwing.get(block))
        .mapToObj(loader.places::get)
        .distinct()
        .toList();
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!name.startsWith("lidc.")) {
      return super.loadClass(name, resolve);
    }
    Class<?> known = findLoadedClass(name);
    if (known != null) {
      return known;
    }
    try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
      byte[] code = isWatched.test(name) ? withProbes(in.readAllBytes()) : in.readAllBytes();
      return defineClass(name, code, 0, code.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  private byte[] withProbes(byte[] code) {
    var reader = new ClassReader(code);
    var writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    String owner = reader.getClassName().replaceAll(".*/", "");
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            MethodVisitor method =
                super.visitMethod(access, name, descriptor, signature, exceptions);
            return name.equals("<clinit>") ? method : new Probes(method, owner + "." + name);
          }
        },
        0);
    return writer.toByteArray();
  }

  /** Sets a flag early in each block that follows a branch, or to which one leads. */
  private final class Probes extends MethodVisitor {
    private final String method;
    private boolean isDue;
    private int line;
    private int block = -1;

    Probes(MethodVisitor next, String method) {
      super(Opcodes.ASM9, next);
      this.method = method;
    }

    @Override
    public void visitLineNumber(int number, Label start) {
      line = number;
      super.visitLineNumber(number, start);
    }

    @Override
    public void visitFrame(int type, int locals, Object[] local, int stacked, Object[] stack) {
      super.visitFrame(type, locals, local, stacked, stack);
      isDue = true;
    }

    @Override
    public void visitJumpInsn(int opcode, Label label) {
      super.visitJumpInsn(opcode, label);
      isDue = opcode != Opcodes.GOTO;
    }

    @Override
    public void visitInsn(int opcode) {
      probe();
      if (opcode == Opcodes.ATHROW && block >= 0) {
        throwing.set(block);
      }
      super.visitInsn(opcode);
    }

    @Override
    public void visitVarInsn(int opcode, int variable) {
      probe();
      super.visitVarInsn(opcode, variable);
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      probe();
      super.visitFieldInsn(opcode, owner, name, descriptor);
    }

    private void probe() {
      if (isDue) {
        isDue = false;
        block = places.size();
        places.add(method + ":" + line);
        mv.visitFieldInsn(Opcodes.GETSTATIC, FLAGS, "BLOCKS", "[Z");
        mv.visitIntInsn(Opcodes.SIPUSH, block);
        mv.visitInsn(Opcodes.ICONST_1);
        mv.visitInsn(Opcodes.BASTORE);
      }
    }
  }
}
