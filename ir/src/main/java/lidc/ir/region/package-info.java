/**
 * A structured function seen as nested loops and conditionals. A view of the CDFG, which it does
 * not change. Uses {@code lidc.ir.cdfg} and {@code lidc.ir.flow}.
 */
package lidc.ir.region;
