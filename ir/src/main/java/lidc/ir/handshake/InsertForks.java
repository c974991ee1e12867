package lidc.ir.handshake;

import java.util.List;

/** Gives every channel exactly one use: a fork where it has more, a sink where it has none. */
public final class InsertForks {
  private InsertForks() {}

  public static void run(Circuit circuit) {
    for (Channel channel : circuit.channels()) {
      List<Channel.Use> uses = channel.uses();
      if (uses.isEmpty()) {
        circuit.append(channel, new Unit.Sink(channel.width()));
      } else if (uses.size() > 1) {
        Node fork = circuit.append(channel, new Unit.Fork(channel.width(), uses.size()));
        for (int i = 0; i < uses.size(); i++) {
          uses.get(i).node().connect(uses.get(i).input(), fork.output(i));
        }
      }
    }
  }
}
