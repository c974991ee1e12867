/**
 * The optimiser: small, stateless passes over one function. Uses the CDFG and {@code lidc.ir.flow}.
 * Each pass says whether it keeps the structured form of diamonds and do-while loops.
 */
package lidc.ir.opt;
