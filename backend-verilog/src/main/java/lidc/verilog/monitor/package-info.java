/** Assertions of the protocol, which are added to a finished netlist and drive nothing in it. */
package lidc.verilog.monitor;
