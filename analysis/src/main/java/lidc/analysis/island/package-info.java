/**
 * Static islands: which operations of an elastic loop can share one shell, and their schedule. It
 * reads a circuit and the timing of its units.
 */
package lidc.analysis.island;
