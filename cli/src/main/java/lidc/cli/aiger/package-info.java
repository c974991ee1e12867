/**
 * A flat module as an and-inverter graph, in the AIGER format that ABC reads. A proof asks for many
 * such graphs, and Yosys would take longer over each than ABC does.
 */
package lidc.cli.aiger;
