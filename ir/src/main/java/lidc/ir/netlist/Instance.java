package lidc.ir.netlist;

import java.util.List;

/**
 * One use of a module inside another.
 *
 * @param inputs the outer wire at each of the module's inputs, in their order
 * @param outputs the outer {@link Op#INSTANCE} cell for each of its outputs
 */
public record Instance(
    String name, NetModule module, String comment, List<Integer> inputs, List<Integer> outputs) {
  public Instance {
    inputs = List.copyOf(inputs);
    outputs = List.copyOf(outputs);
  }
}
