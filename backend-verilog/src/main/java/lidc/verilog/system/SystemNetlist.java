package lidc.verilog.system;

import lidc.ir.netlist.NetModule;

/**
 * A system's top module.
 *
 * @param crossingConstraints the SDC of its crossings between clocks
 */
public record SystemNetlist(NetModule module, String crossingConstraints) {}
