/**
 * The unit library: one netlist generator for each handshake unit, from which both the Verilog and
 * the timing come. Uses {@code lidc.ir} and {@code lidc.verilog.arithmetic}.
 */
package lidc.verilog.unit;
