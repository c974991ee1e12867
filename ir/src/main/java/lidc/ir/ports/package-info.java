/**
 * The ports of a compiled function, named once for the top module and for all that drives it. Uses
 * the CDFG's signature and the netlist's rule for names.
 */
package lidc.ir.ports;
