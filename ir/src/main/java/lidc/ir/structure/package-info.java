/**
 * Brings control into the form of nested diamonds and do-while loops, and reshapes that form. Uses
 * the CDFG, {@code lidc.ir.flow}, {@code lidc.ir.opt} and {@code lidc.ir.region}.
 */
package lidc.ir.structure;
