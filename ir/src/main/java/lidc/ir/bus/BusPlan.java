package lidc.ir.bus;

import java.util.List;
import java.util.Optional;
import lidc.ir.ports.PortMap;

/**
 * What a function exchanges with the system, whatever the bus.
 *
 * @param kernel the function's own ports, which are inside the top module
 */
public record BusPlan(
    BusOptions options,
    String moduleName,
    PortMap kernel,
    List<BusValue> inputs,
    List<BusValue> outputs,
    List<BusArray> arrays) {
  /** The arrays that the function reads or writes. */
  public List<BusArray> usedArrays() {
    return arrays.stream().filter(BusArray::isUsed).toList();
  }

  public Optional<BusValue> status() {
    return outputs.stream().filter(BusValue::isStatus).findFirst();
  }

  /** The outputs but the status. */
  public List<BusValue> results() {
    return outputs.stream().filter(output -> !output.isStatus()).toList();
  }
}
