package lidc.ir.netlist;

/**
 * The way into a queue that cannot refuse a token. It is no logic; a monitor can check that the
 * wire {@code arrives} is never high while the wire {@code level} has the value {@code full}.
 */
public record Inlet(int arrives, int level, long full) {}
