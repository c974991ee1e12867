/**
 * The datapaths of operators: each is written once as combinational logic, and cut into stages by
 * delay. Uses the integer and float logic and the CDFG's opcodes; knows nothing of handshakes.
 */
package lidc.verilog.arithmetic;
