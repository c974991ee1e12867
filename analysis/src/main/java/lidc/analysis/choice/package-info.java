/**
 * Predicts whole calls of a circuit whose control depends on data, from a profile. Uses {@code
 * lidc.analysis.rate}, and changes no circuit.
 */
package lidc.analysis.choice;
