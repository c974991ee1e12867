package lidc.analysis.choice;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import lidc.ir.cdfg.Memory;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import lidc.ir.marked.Pace;

/**
 * Grants shared read ports in a replay. A grant waits until nothing else can move, and then goes to
 * the earliest request, so no request that is still unknown could have come before it.
 */
final class ReadPorts {
  private record Request(Load load, Moment at) {}

  /** A load that must ask for its port. */
  final class Load extends TimedStorage {
    private boolean isAsking;

    Load(Node node, Queue<TimedUnit> agenda, Pace pace) {
      super(node, agenda, pace);
    }

    @Override
    void request() {
      if (!isAsking) {
        isAsking = true;
        requests.add(new Request(this, earliestIntake()));
      }
    }
  }

  private final Map<Memory, Moment> lastGrants = new HashMap<>();
  private final Queue<Request> requests =
      new PriorityQueue<>(
          Comparator.comparingLong((Request request) -> request.at().cycle())
              .thenComparingInt(request -> request.load().node.id()));

  /** Serves one request, and says whether there was one. */
  boolean grantNext() {
    while (!requests.isEmpty()) {
      Request request = requests.remove();
      Load load = request.load();
      Memory memory = ((Unit.Load) load.node.unit()).memory();
      // The load's loop may have been put off since it asked.
      Moment at =
          request
              .at()
              .notBefore(load.earliestIntake())
              .notBefore(
                  lastGrants.getOrDefault(memory, Moment.LONG_AGO),
                  1,
                  Moment.Reason.PORT,
                  load.node,
                  0);
      if (at.cycle() == request.at().cycle()) {
        lastGrants.put(memory, at);
        load.isAsking = false;
        load.takeIn(at);
        load.emit(at, 0);
        return true;
      }
      requests.add(new Request(load, at));
    }
    return false;
  }
}
