package lidc.ir.netlist;

import java.util.function.IntUnaryOperator;

/**
 * One wire together with its only driver. Operands are numbers of cells in the same module, or
 * {@link #NONE}; {@link Op} gives their meaning and that of {@code value}.
 *
 * @param name empty for an intermediate result
 */
public record Cell(Op op, int width, int a, int b, int c, long value, String name, String comment) {
  public static final int NONE = -1;

  /** The {@code value} of a register that is a stage of a synchroniser. */
  private static final long SYNCHRONISER = 1;

  /** That of one which is high after an assertion has failed; its comment is the message. */
  private static final long ASSERTION = 2;

  static Cell of(Op op, int width, int a, int b, int c, long value) {
    return new Cell(op, width, a, b, c, value, "", "");
  }

  static Cell source(Op op, int width, long value) {
    return of(op, width, NONE, NONE, NONE, value);
  }

  public boolean isNamed() {
    return !name.isEmpty();
  }

  public boolean isSynchroniser() {
    return op == Op.REGISTER && value == SYNCHRONISER;
  }

  public boolean isAssertion() {
    return op == Op.REGISTER && value == ASSERTION;
  }

  /** The operands that are present, in order. */
  public int[] operands() {
    if (b == NONE) {
      return a == NONE ? new int[0] : new int[] {a};
    }
    return c == NONE ? new int[] {a, b} : new int[] {a, b, c};
  }

  Cell asSynchroniser() {
    return new Cell(op, width, a, b, c, SYNCHRONISER, name, comment);
  }

  Cell asAssertion(String message) {
    return new Cell(op, width, a, b, c, ASSERTION, name, message);
  }

  Cell withName(String newName) {
    return new Cell(op, width, a, b, c, value, newName, comment);
  }

  Cell withComment(String text) {
    return new Cell(op, width, a, b, c, value, name, text);
  }

  Cell withOperands(int newA, int newB, int newC) {
    return new Cell(op, width, newA, newB, newC, value, name, comment);
  }

  Cell renumbered(IntUnaryOperator number) {
    return withOperands(number.applyAsInt(a), number.applyAsInt(b), number.applyAsInt(c));
  }
}
