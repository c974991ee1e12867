/**
 * The top module of a system that runs from its words, without stop wires. Uses {@code
 * lidc.verilog.system} for what any system has, {@code lidc.verilog.core} and {@code
 * lidc.verilog.link}.
 */
package lidc.verilog.island;
