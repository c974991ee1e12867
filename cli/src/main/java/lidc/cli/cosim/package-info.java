/**
 * Repeats a run of the built-in simulator on the emitted Verilog, in Icarus or Verilator, and
 * compares. Uses the port runner and the printer's reset styles; it knows no command or option.
 */
package lidc.cli.cosim;
