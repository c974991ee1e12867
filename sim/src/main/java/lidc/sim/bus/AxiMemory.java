package lidc.sim.bus;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import lidc.ir.bus.AxiMap;
import lidc.ir.bus.BusChannel;
import org.jspecify.annotations.Nullable;

/**
 * The slave behind an AXI4 master. It takes a burst's address and data in either order, and writes
 * its bytes only with the response.
 */
final class AxiMemory {
  private static final long PAGE_BYTES = 4096;

  private record Burst(long address, int beats) {}

  private record Beat(long data, long strobes, boolean isLast) {}

  private final Wires wires;
  private final AxiMap.Port port;
  private final int beatBytes;
  private final Sender readData;
  private final Sender responses;
  private final List<Receiver> receivers;
  private final ArrayDeque<Burst> bursts = new ArrayDeque<>();
  private final ArrayDeque<Beat> beats = new ArrayDeque<>();
  private final List<Beat> matched = new ArrayList<>();
  private @Nullable SystemMemory contents;

  AxiMemory(Wires wires, AxiMap.Port port, int beatBytes) {
    this.wires = wires;
    this.port = port;
    this.beatBytes = beatBytes;
    readData = Sender.on(wires, port.readData());
    responses = Sender.on(wires, port.writeResponse());
    receivers =
        List.of(
            Receiver.on(wires, port.readAddress(), this::read),
            Receiver.on(wires, port.writeAddress(), this::beginWrite),
            Receiver.on(wires, port.writeData(), this::takeBeat));
  }

  /** Null between calls. */
  void hold(@Nullable SystemMemory memory) {
    contents = memory;
  }

  Optional<String> unfinished() {
    if (readData.waiting() > 0) {
      return Optional.of("beats of a read are still to be taken");
    }
    if (!bursts.isEmpty() || !beats.isEmpty()) {
      return Optional.of("a write burst lacks its " + (bursts.isEmpty() ? "address" : "data"));
    }
    if (responses.waiting() > 0) {
      return Optional.of("a write's response is still to be taken");
    }
    return receivers.stream()
        .filter(Receiver::isOffered)
        .findFirst()
        .map(each -> each.control().name() + " is high");
  }

  private SystemMemory memory(BusChannel channel) {
    wires.require(contents != null, () -> channel.valid().name() + " is high between calls");
    return requireNonNull(contents);
  }

  private Burst burst(BusChannel channel, ToLongFunction<String> fields) {
    var burst = new Burst(fields.applyAsLong("addr"), (int) fields.applyAsLong("len") + 1);
    Supplier<String> which =
        () ->
            "the burst of "
                + burst.beats()
                + " beats at "
                + channel.field("addr").name()
                + " = "
                + Wires.hex(burst.address());
    wires.require(
        fields.applyAsLong("burst") == AxiMap.INCREMENTING
            && 1L << fields.applyAsLong("size") == beatBytes
            && burst.address() % beatBytes == 0,
        () -> which.get() + " is not one of whole beats at rising addresses");
    wires.require(
        (burst.address() & (PAGE_BYTES - 1)) + (long) burst.beats() * beatBytes <= PAGE_BYTES,
        () -> which.get() + " crosses a 4 KB boundary");
    wires.require(
        memory(channel).under(burst.address(), burst.beats()).isPresent(),
        () -> which.get() + " lies within no array");
    return burst;
  }

  private void read(ToLongFunction<String> fields) {
    Burst burst = burst(port.readAddress(), fields);
    wires.log("read", burst.address(), burst.beats());
    for (int i = 0; i < burst.beats(); i++) {
      long data = memory(port.readAddress()).readBeat(burst.address() + (long) i * beatBytes);
      readData.send(
          () -> wires.log("read-beat", data),
          fields.applyAsLong("id"),
          data,
          0,
          i == burst.beats() - 1 ? 1 : 0);
    }
  }

  private void beginWrite(ToLongFunction<String> fields) {
    Burst burst = burst(port.writeAddress(), fields);
    wires.log("write", burst.address(), burst.beats());
    bursts.add(burst);
    match();
  }

  private void takeBeat(ToLongFunction<String> fields) {
    var beat =
        new Beat(
            fields.applyAsLong("data"),
            fields.applyAsLong("strb"),
            fields.applyAsLong("last") != 0);
    wires.log("write-beat", beat.data(), beat.strobes());
    beats.add(beat);
    match();
  }

  private void match() {
    while (!bursts.isEmpty() && !beats.isEmpty()) {
      Burst burst = bursts.element();
      Beat beat = beats.remove();
      matched.add(beat);
      wires.require(
          beat.isLast() == (matched.size() == burst.beats()),
          () ->
              port.writeData().field("last").name()
                  + " is "
                  + (beat.isLast() ? "high" : "low")
                  + " in beat "
                  + matched.size()
                  + " of "
                  + burst.beats());
      if (beat.isLast()) {
        List<Beat> whole = List.copyOf(matched);
        responses.send(() -> write(burst, whole), 0, 0);
        matched.clear();
        bursts.remove();
      }
    }
  }

  private void write(Burst burst, List<Beat> data) {
    SystemMemory memory = memory(port.writeData());
    for (int i = 0; i < data.size() * beatBytes; i++) {
      Beat beat = data.get(i / beatBytes);
      int lane = i % beatBytes;
      long address = burst.address() + i;
      wires.require(
          (beat.strobes() >>> lane & 1) == 0
              || memory.write(address, beat.data() >>> (lane * Byte.SIZE)),
          () ->
              "it writes the byte at "
                  + Wires.hex(address)
                  + ", which is in no array that the function writes");
    }
  }
}
