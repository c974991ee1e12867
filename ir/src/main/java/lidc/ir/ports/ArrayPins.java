package lidc.ir.ports;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.cdfg.Memory;

/** The ports of one outside array: a read port if it is read, a write port if it is written. */
public record ArrayPins(Memory memory, Optional<Access> read, Optional<Access> write) {
  /** One port of a memory. Only the data of a read is an input. */
  public record Access(Pin enable, Pin address, Pin data) {
    public List<Pin> pins() {
      return List.of(enable, address, data);
    }
  }

  /** The read port, then the write port, as far as they exist. */
  public List<Access> accesses() {
    return Stream.concat(read.stream(), write.stream()).toList();
  }
}
