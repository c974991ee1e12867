package lidc.verilog.unit;

import java.util.List;
import lidc.ir.netlist.NetModule;

/**
 * A unit's module. Channel {@code x} has the ports {@code x_valid}, {@code x_ready} and {@code
 * x_data}.
 *
 * @param inputs the names of the input channels, in the unit's order
 */
public record Schematic(NetModule module, List<String> inputs, List<String> outputs) {
  public static final String VALID = "_valid";
  public static final String READY = "_ready";
  public static final String DATA = "_data";
}
