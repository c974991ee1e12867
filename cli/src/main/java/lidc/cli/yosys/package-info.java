/**
 * Turns the JSON that Yosys writes for a flat module into a word-level netlist. It starts no
 * process, and knows nothing of blocks but the pins of a foreign module.
 */
package lidc.cli.yosys;
