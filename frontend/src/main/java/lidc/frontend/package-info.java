/**
 * The C front end's entry point, from source files to a linked CDFG. The stages are packages below:
 * preprocess, syntax, check and emit, with type and tree for what the last two share.
 */
package lidc.frontend;
