/**
 * Models of devices: delays in picoseconds, the cells that take area, and the user's operator
 * latencies. Uses {@code lidc.ir.source}, the netlist, and the CDFG's opcodes and types.
 */
package lidc.ir.target;
