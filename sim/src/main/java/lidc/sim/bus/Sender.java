package lidc.sim.bus;

import java.util.ArrayDeque;
import lidc.ir.bus.BusChannel;
import lidc.ir.ports.Pin;

/**
 * Offers transfers to the design, in order, each after a stall. Between them the payload is noise.
 */
final class Sender implements Wires.End {
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Transfer(long[] payload, Runnable whenTaken) {}

  private final Wires wires;
  private final BusChannel channel;
  private final int valid;
  private final int ready;
  private final int[] payload;
  private final ArrayDeque<Transfer> queue = new ArrayDeque<>();
  private boolean offers;
  private boolean isNoise;

  private Sender(Wires wires, BusChannel channel) {
    this.wires = wires;
    this.channel = channel;
    valid = wires.net(channel.valid());
    ready = wires.net(channel.ready());
    payload = channel.payload().stream().mapToInt(wires::net).toArray();
  }

  static Sender on(Wires wires, BusChannel channel) {
    var sender = new Sender(wires, channel);
    wires.add(sender);
    return sender;
  }

  /** The payload has a value for each of the channel's pins. */
  void send(Runnable whenTaken, long... values) {
    queue.add(new Transfer(values, whenTaken));
  }

  void send(long... values) {
    send(() -> {}, values);
  }

  /** Withdraws all that has not been taken. */
  void clear() {
    queue.clear();
    offers = false;
  }

  /** How many transfers the design has yet to take. */
  int waiting() {
    return queue.size();
  }

  @Override
  public void drive() {
    offers = offers || (!queue.isEmpty() && !wires.stalls());
    wires.simulator.poke(valid, offers ? 1 : 0);
    for (int i = 0; i < payload.length && (offers || !isNoise); i++) {
      wires.simulator.poke(
          payload[i], offers ? queue.element().payload()[i] : wires.random.nextLong());
    }
    isNoise = !offers;
  }

  @Override
  public boolean observe() {
    if (offers && wires.simulator.peek(ready) != 0) {
      offers = false;
      queue.remove().whenTaken().run();
    }
    return !offers && !queue.isEmpty();
  }

  @Override
  public Pin control() {
    return channel.ready();
  }
}
