package lidc.ir.ports;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.cdfg.Memory;

/** The AXI4-Stream ports of one stream. */
public record StreamPins(Memory memory, Pin valid, Pin ready, Pin data, Optional<Pin> last) {
  public boolean isInput() {
    return valid.isInput();
  }

  /** The pins that mean something only while the stream is valid. */
  public List<Pin> payload() {
    return Stream.concat(Stream.of(data), last.stream()).toList();
  }

  public List<Pin> pins() {
    return Stream.concat(Stream.of(valid, ready), payload().stream()).toList();
  }
}
