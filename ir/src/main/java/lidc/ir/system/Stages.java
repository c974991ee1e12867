package lidc.ir.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Lays a connection out in {@link Stage}s. A connection's queue is that of its last stage. */
public final class Stages {
  private Stages() {}

  /** The stages from the source on; a queue that is too small for the tokens grows. */
  public static List<Stage> of(Network network, Connection connection) {
    Stage.Source source = sourceOf(network, connection);
    boolean crosses = network.crossesClocks(connection);
    Connection.Style style = connection.style();
    var stages = new ArrayList<Stage>();
    if (style == Connection.Style.RELAY) {
      stages.add(relay(connection, crosses ? 1 : connection.queue(), source));
    } else {
      if (source != Stage.Source.OWN_REGISTER) {
        stages.add(new Stage.Relay(0, 1, List.of(), List.of(0), source));
      }
      int tokens = connection.tokens().size();
      int least = LinkSizing.leastQueue(style, connection.repeaters());
      int queue =
          crosses
              ? LinkSizing.fullRateQueue(style, connection.repeaters()) + tokens
              : connection.queue();
      stages.add(
          new Stage.Repeaters(
              style,
              connection.repeaters(),
              Math.max(
                  queue,
                  style == Connection.Style.ON_OFF ? least + tokens : Math.max(least, tokens)),
              connection.tokens()));
    }
    if (crosses) {
      stages.add(new Stage.Crossing(Math.max(1, connection.queue())));
    }
    return stages;
  }

  /** The slots that the connection's queue really has. */
  public static int queueOf(Network network, Connection connection) {
    List<Stage> stages = of(network, connection);
    Stage last = stages.get(stages.size() - 1);
    if (last instanceof Stage.Relay relay) {
      return relay.queue();
    }
    return last instanceof Stage.Repeaters repeaters ? repeaters.queue() : last.storage();
  }

  public static int storage(Network network, Connection connection) {
    return of(network, connection).stream().mapToInt(Stage::storage).sum();
  }

  public static Stage.Source sourceOf(Network network, Connection connection) {
    if (network.station(connection.from().station()) instanceof Network.Part part
        && part.block().body() instanceof Block.Stallable core
        && core.registered()) {
      return core.primed() ? Stage.Source.PRIMED_REGISTER : Stage.Source.BLOCK_REGISTER;
    }
    return Stage.Source.OWN_REGISTER;
  }

  private static Stage.Relay relay(Connection connection, int queue, Stage.Source source) {
    int last = connection.repeaters();
    int[] marking = new int[last + 1];
    // The register of a block holds no token of the link's.
    IntUnaryOperator registers =
        section -> section == 0 && source != Stage.Source.OWN_REGISTER ? 0 : 1;
    if (connection.marking().isEmpty()) {
      int left = connection.tokens().size();
      for (int round = 0; round < 2; round++) {
        for (int section = last; section >= 0 && left > 0; section--) {
          int taken = round == 0 ? 1 : registers.applyAsInt(section);
          marking[section] += taken;
          left -= taken;
        }
      }
      marking[last] += left;
    } else {
      Arrays.setAll(marking, connection.marking()::get);
      for (int section = 0; section < last; section++) {
        int excess = Math.max(0, marking[section] - 1 - registers.applyAsInt(section));
        marking[section] -= excess;
        marking[section + 1] += excess;
      }
    }
    int needed = Math.max(1, marking[last] - registers.applyAsInt(last));
    return new Stage.Relay(
        last,
        Math.max(queue, needed),
        connection.tokens(),
        Arrays.stream(marking).boxed().toList(),
        source);
  }
}
