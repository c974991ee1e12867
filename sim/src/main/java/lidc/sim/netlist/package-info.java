/**
 * The cycle-accurate, two-state simulator, which compiles a flat netlist to JVM bytecode. Uses the
 * netlist and ASM, and knows nothing of handshakes or of C.
 */
package lidc.sim.netlist;
