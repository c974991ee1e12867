/**
 * What {@code analyze} says of a dataflow graph. Uses {@code lidc.analysis.dataflow} and the output
 * package.
 */
package lidc.cli.graph;
