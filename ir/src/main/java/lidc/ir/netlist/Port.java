package lidc.ir.netlist;

/**
 * An input or output of a module.
 *
 * @param wire the number of the cell that stands for an input, or that drives an output
 */
public record Port(String name, int width, int wire) {}
