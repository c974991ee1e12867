/**
 * The text form of the CDFG, for dumps and for tests. Uses {@code lidc.ir.cdfg} and {@code
 * lidc.ir.source} only. Printing what was parsed from printed text gives that text again.
 */
package lidc.ir.text;
