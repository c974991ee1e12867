/**
 * The shells of a system's blocks, and its top module under handshakes. Uses {@code
 * lidc.verilog.core} and {@code lidc.verilog.link}.
 */
package lidc.verilog.system;
