package lidc.verilog.print;

/** How reset reaches the registers that have a reset value. */
public enum ResetStyle {
  SYNC_HIGH("rst"),
  ASYNC_LOW("rst_n"),
  /** As an ESP socket has it: active low, but named without the {@code _n}. */
  SYNC_LOW_RST("rst"),
  ASYNC_LOW_RST("rst");

  private final String port;

  ResetStyle(String port) {
    this.port = port;
  }

  public String port() {
    return port;
  }

  public boolean isActiveLow() {
    return this != SYNC_HIGH;
  }

  /** The expression that is true during reset. */
  String active() {
    return this == SYNC_HIGH ? port : "!" + port;
  }

  /** What a block of registers with reset values waits for. */
  String events() {
    boolean isAsynchronous = this == ASYNC_LOW || this == ASYNC_LOW_RST;
    return "posedge " + Identifiers.CLOCK + (isAsynchronous ? " or negedge " + port : "");
  }
}
