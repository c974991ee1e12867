/**
 * Lets reads run ahead of writes whose distance only the run decides: load-store queues, and
 * credits that an invariant chooses. Both are plain CDFG, with a leeway on the read that lowering
 * obeys.
 */
package lidc.ir.tune.queue;
