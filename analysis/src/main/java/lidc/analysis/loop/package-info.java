/**
 * Asks more of an innermost loop's marked graph than its rate: its schedule, and what would make it
 * faster. Uses the rate and dataflow packages, and changes no circuit.
 */
package lidc.analysis.loop;
