/**
 * Checked C: typed expressions with every conversion spelled out, statements, and the objects and
 * functions that they name. Plain data between the checker and the emitter; uses the C types.
 */
package lidc.frontend.tree;
