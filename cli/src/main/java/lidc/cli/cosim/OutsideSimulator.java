package lidc.cli.cosim;

import java.util.Locale;

/** The Verilog simulators that a run can be repeated on. */
public enum OutsideSimulator {
  ICARUS("Icarus"),
  VERILATOR("Verilator"),
  YOSYS_XC7("Yosys's netlist for xc7"),
  YOSYS_ICE40("Yosys's netlist for ice40");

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
      // Yosys has no model of this family's block RAM.
      case YOSYS_XC7 -> new SynthesisedIcarus("synth_xilinx -flatten -noiopad -nobram", searchPath);
      case YOSYS_ICE40 -> new SynthesisedIcarus("synth_ice40", searchPath);
    };
  }

  /** Synthesis leaves out what prints. */
  boolean prints() {
    return this == ICARUS || this == VERILATOR;
  }

  /** The name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
