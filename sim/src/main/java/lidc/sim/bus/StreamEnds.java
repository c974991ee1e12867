package lidc.sim.bus;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import lidc.ir.bus.BusChannel;
import lidc.ir.ports.PortMap;
import lidc.ir.ports.StreamPins;
import org.jspecify.annotations.Nullable;

/** The other ends of the streams that a function has beside its bus. */
final class StreamEnds {
  private final Wires wires;
  private final PortMap ports;
  private final Map<StreamPins, Sender> inputs = new LinkedHashMap<>();

  /** For each array of the signature; a stream has the count of moved tokens, then the tokens. */
  private long @Nullable [][] words;

  StreamEnds(Wires wires, PortMap ports) {
    this.wires = wires;
    this.ports = ports;
    for (StreamPins stream : ports.streams()) {
      if (stream.isInput()) {
        inputs.put(stream, Sender.on(wires, BusChannel.of(stream)));
      } else {
        Receiver.on(wires, BusChannel.of(stream), unused -> take(stream));
      }
    }
  }

  /** Offers the tokens of a call. */
  void open(long[][] arrays) {
    words = arrays;
    inputs.forEach(
        (stream, sender) -> {
          long[] tokens = arrays[ports.positionOf(stream.memory())];
          for (int i = 1; i < tokens.length; i++) {
            sender.send(() -> tokens[0]++, tokens[i], tokens[i] >>> stream.data().width());
          }
        });
  }

  /** Withdraws what the call did not need. */
  void close() {
    words = null;
    inputs.values().forEach(Sender::clear);
  }

  private void take(StreamPins stream) {
    wires.require(words != null, () -> stream.valid().name() + " is high between calls");
    long[] tokens = requireNonNull(words)[ports.positionOf(stream.memory())];
    wires.require(
        tokens[0] + 1 < tokens.length,
        () -> stream.data().name() + " carries more tokens than the call writes");
    long last = stream.last().map(wires::peek).orElse(0L);
    tokens[(int) ++tokens[0]] = wires.peek(stream.data()) | (last << stream.data().width());
  }
}
