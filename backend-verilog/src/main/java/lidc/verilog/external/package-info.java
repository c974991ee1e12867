/**
 * Blocks as units of a C kernel, which calls them as functions. Uses the cores, the credit wrapper
 * and the unit library.
 */
package lidc.verilog.external;
