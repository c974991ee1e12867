package lidc.ir.system;

import lidc.ir.source.Location;

/**
 * A port that moves tokens of 1 to 64 bits, at most one in a cycle.
 *
 * @param rate how many of them one firing of its block takes or gives
 * @param signed only how values are printed
 */
public record StreamPort(String name, int width, int rate, boolean signed, Location location) {}
