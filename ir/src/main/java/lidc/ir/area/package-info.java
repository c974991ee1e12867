/**
 * Estimates what synthesis makes of a netlist: bits, gates, hard cells, then LUTs. It reads only
 * the netlist and the target, so it knows no unit and no kind of control.
 */
package lidc.ir.area;
