/**
 * The meaning of C: turns parse trees into the checked tree, and reports what breaks the rules.
 * Uses the parser, the C types and the tree; folds constants with the CDFG's own arithmetic.
 */
package lidc.frontend.check;
