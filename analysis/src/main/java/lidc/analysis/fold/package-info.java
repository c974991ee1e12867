/**
 * Chooses slower and smaller variants for the operators that run seldom. It places copies of a
 * circuit to predict their cycles, and knows the units only through {@code Variants}.
 */
package lidc.analysis.fold;
