package lidc.verilog.island;

import lidc.ir.netlist.Wire;

/**
 * What a wire carries. After an input has ended, bubbles take the place of its tokens, and of all
 * that depend on them.
 *
 * @param isReal low for a bubble; a constant where no bubble can come
 */
record Token(Wire data, Wire isReal) {}
