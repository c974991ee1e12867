/**
 * Parses preprocessed C, one external declaration at a time, and words the syntax errors. Uses the
 * preprocessor's tokens and {@code lidc.ir.source}; knows nothing of types.
 */
package lidc.frontend.syntax;
