/**
 * Rewrites of loop nests: interleaving, distribution, interchange and unroll-and-jam. They read the
 * dependence analysis, and keep the structured form.
 */
package lidc.ir.tune.nest;
