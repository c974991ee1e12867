/**
 * Local rewrites, in families, and the worklist that applies them until none fits. No rule changes
 * an edge, or lets an operand that a select ignores reach a result through arithmetic.
 */
package lidc.ir.opt.peephole;
