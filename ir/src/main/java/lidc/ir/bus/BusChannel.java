package lidc.ir.bus;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import lidc.ir.ports.Pin;
import lidc.ir.ports.Pin.Direction;
import lidc.ir.ports.StreamPins;

/**
 * A valid/ready channel of a bus, whose pins' names all start with {@code prefix}.
 *
 * @param payload the pins that matter while valid is high
 */
public record BusChannel(String prefix, Pin valid, Pin ready, List<Pin> payload) {
  /** A channel without a payload yet; the direction is that of its valid. */
  static BusChannel of(String prefix, Direction direction) {
    Direction back = direction == Direction.IN ? Direction.OUT : Direction.IN;
    return new BusChannel(
        prefix,
        new Pin(prefix + "valid", direction, 1),
        new Pin(prefix + "ready", back, 1),
        List.of());
  }

  /** One of the function's own streams. */
  public static BusChannel of(StreamPins stream) {
    String data = stream.data().name();
    return new BusChannel(
        data.substring(0, data.lastIndexOf("data")),
        stream.valid(),
        stream.ready(),
        stream.payload());
  }

  BusChannel with(String field, int width) {
    var pins = new ArrayList<>(payload);
    pins.add(new Pin(prefix + field, valid.direction(), width));
    return new BusChannel(prefix, valid, ready, List.copyOf(pins));
  }

  public Pin field(String name) {
    return payload.stream()
        .filter(pin -> pin.name().equals(prefix + name))
        .findFirst()
        .orElseThrow();
  }

  public List<Pin> pins() {
    return Stream.concat(Stream.of(valid, ready), payload.stream()).toList();
  }
}
