/**
 * Throughput: critical cycles of marked graphs, and what they mean for a loop. Uses {@code
 * lidc.ir}.
 */
package lidc.analysis.rate;
