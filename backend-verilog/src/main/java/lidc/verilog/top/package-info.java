/** Assembles a circuit's units, memories and ports into its top module. Uses the unit library. */
package lidc.verilog.top;
