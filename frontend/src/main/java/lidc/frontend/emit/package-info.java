/**
 * Links checked translation units and builds their CDFG. Uses the checked tree, the C types and
 * {@code lidc.ir.cdfg}; the only errors left to find here are those between units.
 */
package lidc.frontend.emit;
