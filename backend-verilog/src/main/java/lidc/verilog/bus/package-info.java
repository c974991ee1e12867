/**
 * The top module that puts a compiled function behind AXI or an ESP socket: local memories, DMA and
 * control. Uses the netlist and the bus maps, and knows the function only by its ports.
 */
package lidc.verilog.bus;
