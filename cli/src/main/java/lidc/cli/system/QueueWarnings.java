package lidc.cli.system;

import java.util.Set;
import java.util.stream.Collectors;
import lidc.analysis.system.QueueSizing;
import lidc.analysis.system.SystemGraph;
import lidc.analysis.system.SystemModel;
import lidc.ir.source.Diagnostics;
import lidc.ir.system.Connection;
import lidc.ir.system.LinkSizing;
import lidc.ir.system.Network;

/** Warns of each queue that the file makes too small. */
final class QueueWarnings {
  private QueueWarnings() {}

  /** {@code given} is the system as the file has it. */
  static void report(
      SystemModel model, Network given, QueueSizing.Sized sized, Diagnostics diagnostics) {
    Network built = sized.network();
    Set<Integer> critical =
        model.solve(built, Set.of()).cycle().stream()
            .filter(origin -> origin.role() == SystemGraph.Role.FREE_SLOTS)
            .map(SystemGraph.Origin::subject)
            .collect(Collectors.toSet());
    for (int i = 0; i < given.connections().size(); i++) {
      Connection wire = given.connections().get(i);
      int slots = built.connections().get(i).queue();
      String queue = "the queue of '" + wire.name() + "' is too small: ";
      if (wire.queue() > 0 && slots > wire.queue() && !given.crossesClocks(wire)) {
        diagnostics.warning(
            wire.location(),
            queue + "it would lose tokens, so it gets " + slots + " slots, not " + wire.queue());
      } else if (wire.queue() > 0
          && wire.style() != Connection.Style.RELAY
          && critical.contains(i)
          && slots < LinkSizing.fullRateQueue(wire.style(), wire.repeaters())) {
        diagnostics.warning(
            wire.location(),
            queue
                + "its link needs "
                + LinkSizing.fullRateQueue(wire.style(), wire.repeaters())
                + " slots for a token in every cycle, and has "
                + slots);
      }
    }
  }
}
