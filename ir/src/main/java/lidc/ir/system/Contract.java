package lidc.ir.system;

/**
 * The timing of a block that cannot stall. If it starts in cycle G, its inputs must be stable in
 * [G, G + hold), its outputs are meaningful in cycle G + latency alone, and it can start again from
 * cycle G + interval.
 */
public record Contract(int latency, int interval, int hold) {}
