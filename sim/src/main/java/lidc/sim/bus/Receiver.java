package lidc.sim.bus;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import lidc.ir.bus.BusChannel;
import lidc.ir.ports.Pin;

/**
 * Takes the design's transfers after stalls, and checks that each stays as it is until then. For
 * some it raises ready only after valid, as a receiver may.
 */
final class Receiver implements Wires.End {
  private final Wires wires;
  private final BusChannel channel;
  private final BooleanSupplier isWilling;
  private final Consumer<ToLongFunction<String>> sink;
  private final int valid;
  private final int ready;
  private final int[] payload;
  private final long[] offered;
  private boolean wasOffered;
  private boolean waitsForValid;
  private boolean takes;

  private Receiver(
      Wires wires,
      BusChannel channel,
      BooleanSupplier isWilling,
      Consumer<ToLongFunction<String>> sink) {
    this.wires = wires;
    this.channel = channel;
    this.isWilling = isWilling;
    this.sink = sink;
    valid = wires.net(channel.valid());
    ready = wires.net(channel.ready());
    payload = channel.payload().stream().mapToInt(wires::net).toArray();
    offered = new long[payload.length];
  }

  /** {@code sink} gets each transfer, as the values of its fields by name. */
  static Receiver on(
      Wires wires,
      BusChannel channel,
      BooleanSupplier isWilling,
      Consumer<ToLongFunction<String>> sink) {
    var receiver = new Receiver(wires, channel, isWilling, sink);
    wires.add(receiver);
    return receiver;
  }

  static Receiver on(Wires wires, BusChannel channel, Consumer<ToLongFunction<String>> sink) {
    return on(wires, channel, () -> true, sink);
  }

  /** Whether the design has offered something that is not taken yet. */
  boolean isOffered() {
    return wasOffered;
  }

  @Override
  public void drive() {
    takes = isWilling.getAsBoolean() && (wasOffered || !waitsForValid) && !wires.stalls();
    wires.simulator.poke(ready, takes ? 1 : 0);
  }

  @Override
  public boolean observe() {
    if (wires.simulator.peek(valid) == 0) {
      wires.require(!wasOffered, () -> channel.valid().name() + " falls before its transfer");
      return false;
    }
    for (int i = 0; i < payload.length; i++) {
      long value = wires.simulator.peek(payload[i]);
      Pin pin = channel.payload().get(i);
      wires.require(
          !wasOffered || value == offered[i],
          () -> pin.name() + " changes while it waits for " + channel.ready().name());
      offered[i] = value;
    }
    wasOffered = !takes;
    if (takes) {
      waitsForValid = wires.stalls();
      sink.accept(field -> wires.peek(channel.field(field)));
    }
    return isWilling.getAsBoolean();
  }

  @Override
  public Pin control() {
    return channel.valid();
  }
}
