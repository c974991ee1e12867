/**
 * Analyses of integer values: which bits may be set, which are needed, ranges, and linear forms.
 * Uses the CDFG and {@code lidc.ir.flow}, and changes neither.
 */
package lidc.ir.opt.bits;
