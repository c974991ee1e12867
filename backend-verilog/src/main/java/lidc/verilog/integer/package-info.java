/**
 * Integer adders, shifters, multipliers and dividers, as combinational logic in cells that fit a
 * clock period. It knows netlists and targets, and nothing of operations or registers.
 */
package lidc.verilog.integer;
