/**
 * Models of devices: delays in picoseconds, an area estimate, and the user's operator latencies.
 * Uses {@code lidc.ir.source}, the netlist, and the CDFG's opcodes and types.
 */
package lidc.ir.target;
