/**
 * The rate of a system of blocks and wires, and the queues and stations that keep it. Turns the
 * system into a graph for {@code lidc.analysis.dataflow}.
 */
package lidc.analysis.system;
