/**
 * A function behind a bus: how its arrays are buffered, and the pins, registers and addresses that
 * hardware, bus models and drivers share. Uses the kernel, its subscripts and its port map.
 */
package lidc.ir.bus;
