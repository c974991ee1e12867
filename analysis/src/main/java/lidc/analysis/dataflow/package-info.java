/**
 * Throughput, schedules and buffer sizes of dataflow graphs. Turns them into marked graphs for
 * {@code lidc.analysis.rate}. A number that passes 64 bits, or a graph that is too large, is an
 * {@link ArithmeticException}.
 */
package lidc.analysis.dataflow;
