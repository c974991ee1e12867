/**
 * IEEE 754 operations on any binary format, as combinational logic over the integer cells. They
 * round to nearest even and keep subnormals. Registers are left to the pipeliner.
 */
package lidc.verilog.floating;
