package lidc.ir.cdfg;

/** Why a call ended: the low byte of {@code status}. Its high byte is the code given to exit. */
public enum Stop {
  RETURNED(0),
  EXITED(1),
  /** An assertion failed, or the program called abort. */
  ABORTED(2),
  /** A recursion went deeper than its stack. */
  OVERFLOWED(3);

  public static final Type STATUS = Type.I16;

  /** The function, without a body or parameters, that a full stack calls. It never returns. */
  public static final String OVERFLOW_FUNCTION = "__lidc_stack_overflow";

  private final int code;

  Stop(int code) {
    this.code = code;
  }

  public int code() {
    return code;
  }

  /** The status after {@code exit(code)}. */
  public static int exitedWith(int code) {
    return (code & 0xFF) << Byte.SIZE | EXITED.code;
  }
}
