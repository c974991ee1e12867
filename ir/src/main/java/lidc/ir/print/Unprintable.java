package lidc.ir.print;

/** A call that a circuit cannot print. The message says what to write instead. */
final class Unprintable extends Exception {
  private static final long serialVersionUID = 1;

  Unprintable(String message) {
    super(message);
  }
}
