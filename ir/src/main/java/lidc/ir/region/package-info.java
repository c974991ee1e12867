/**
 * A structured function seen as nested loops and conditionals. A view of the CDFG, which it does
 * not change. Uses {@code lidc.ir.cdfg}.
 */
package lidc.ir.region;
