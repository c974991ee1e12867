/**
 * Prints a netlist as one Verilog-2005 file that passes lint with no waivers. Uses only the
 * netlist, and knows no unit by name.
 */
package lidc.verilog.print;
