package lidc.cli.cosim;

/** The Verilog simulators that a run can be repeated on. */
public enum OutsideSimulator {
  ICARUS("Icarus"),
  VERILATOR("Verilator");

  private final String title;

  OutsideSimulator(String title) {
    this.title = title;
  }

  /** The name in messages. */
  public String title() {
    return title;
  }

  Toolchain locate(String searchPath) {
    return switch (this) {
      case ICARUS -> new Icarus(searchPath);
      case VERILATOR -> new Verilator(searchPath);
    };
  }
}
