package lidc.cli.yosys;

/** A module of the user's has something that a netlist cannot have, or lacks a declared port. */
public final class UnsupportedModuleException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String source;

  UnsupportedModuleException(String message, String source) {
    super(message);
    this.source = source;
  }

  /** The places as Yosys gives them, such as {@code a.v:3.5-3.9}; empty if there are none. */
  public String source() {
    return source;
  }
}
