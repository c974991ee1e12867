package lidc.analysis.place;

import java.util.List;
import java.util.Map;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Resource;
import lidc.ir.handshake.Scope;

/**
 * A loop whose buffers are in place, as the level around it sees it: one rigid block whose ports
 * have fixed cycles, counted from its start.
 *
 * @param busy cycles between two runs of the whole loop; an unknown length counts as one iteration
 * @param uses when a static loop uses each port and shared operator
 */
record PlacedLoop(
    Scope scope,
    long busy,
    List<Inlet> inlets,
    List<Outlet> outlets,
    Map<Resource, Reservations.Span> uses) {
  /** An input, with the most of a cycle that its channel may have used up. */
  record Inlet(Channel.Use use, long cycle, Arrival budget) {}

  /** An output after the last iteration. */
  record Outlet(Channel channel, long cycle, Arrival arrival) {}
}
