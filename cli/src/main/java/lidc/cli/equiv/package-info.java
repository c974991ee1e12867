/**
 * Latency equivalence of two netlists, after Piccolboni, Di Guglielmo and Carloni, "KAIROS". It
 * builds a netlist around both, simulates it, and hands it to a prover. Start at {@code
 * Comparison}.
 */
package lidc.cli.equiv;
