package lidc.cli.pipeline;

/** A fault in lidc itself, with the pass that was running. */
public final class PassFault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String pass;

  PassFault(String pass, Throwable cause) {
    super(cause);
    this.pass = pass;
  }

  public String pass() {
    return pass;
  }
}
