/**
 * Buffer placement, loop by loop from the inside out: first for the period, then for the rate. Sees
 * the hardware only through {@code UnitModel}.
 */
package lidc.analysis.place;
