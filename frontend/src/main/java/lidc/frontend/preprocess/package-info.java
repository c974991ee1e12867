/**
 * The C preprocessor: source files in, located tokens out. It reads through {@code
 * lidc.frontend.text}, reports through {@code lidc.ir.source}, and knows nothing of C's grammar.
 */
package lidc.frontend.preprocess;
