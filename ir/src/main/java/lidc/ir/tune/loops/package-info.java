/**
 * Unrolling, fusion and overlap of loops, and rebalancing of expressions. The passes rewrite
 * structured functions, and ask {@code lidc.ir.depend} what is legal.
 */
package lidc.ir.tune.loops;
