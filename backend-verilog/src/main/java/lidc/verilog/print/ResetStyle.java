package lidc.verilog.print;

/** How reset reaches the registers that have a reset value. */
public enum ResetStyle {
  SYNC_HIGH("rst"),
  ASYNC_LOW("rst_n");

  private final String port;

  ResetStyle(String port) {
    this.port = port;
  }

  public String port() {
    return port;
  }

  /** The expression that is true during reset. */
  String active() {
    return this == SYNC_HIGH ? port : "!" + port;
  }

  /** What a block of registers with reset values waits for. */
  String events() {
    return "posedge " + Identifiers.CLOCK + (this == SYNC_HIGH ? "" : " or negedge " + port);
  }
}
