package lidc.ir.ports;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.cdfg.Memory;

/** The ports of one outside array: a read port if it is read, a write port if it is written. */
public record ArrayPins(Memory memory, Optional<Access> read, Optional<Access> write) {
  /**
   * One port of a memory. Only the data of a read is an input.
   *
   * @param address counts elements
   * @param data a pin for each lane
   * @param strobes a pin for each lane if parts of an element are written; else none
   */
  public record Access(Pin enable, Pin address, List<Pin> data, List<Pin> strobes) {
    public List<Pin> pins() {
      return Stream.of(List.of(enable, address), data, strobes).flatMap(List::stream).toList();
    }
  }

  /** The read port, then the write port, as far as they exist. */
  public List<Access> accesses() {
    return Stream.concat(read.stream(), write.stream()).toList();
  }
}
