/**
 * The timed marked graph, which is the one performance model, and its reading of a loop's units.
 */
package lidc.ir.marked;
