/**
 * The datapaths of operators: each is written once as combinational logic, and cut into stages by
 * delay. Uses the netlist, the target model and the CDFG's opcodes; knows nothing of handshakes.
 */
package lidc.verilog.arithmetic;
