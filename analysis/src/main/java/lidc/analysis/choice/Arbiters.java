package lidc.analysis.choice;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Resource;
import lidc.ir.marked.Pace;

/**
 * Grants shared ports in a replay. A grant waits until nothing else can move, and then goes to the
 * earliest request, so no request that is still unknown could have come before it.
 */
final class Arbiters {

  private record Request(Client client, Moment at) {}

  /** An access that must ask for its port. */
  final class Client extends TimedStorage {
    private boolean isAsking;

    Client(Node node, Queue<TimedUnit> agenda, Pace pace) {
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

  private final Map<Resource, Moment> lastGrants = new HashMap<>();
  private final Queue<Request> requests =
      new PriorityQueue<>(
          Comparator.comparingLong((Request request) -> request.at().cycle())
              .thenComparing(request -> request.client().node.scope().control() != Control.STATIC)
              .thenComparingInt(request -> request.client().node.id()));

  /** Serves one request, and says whether there was one. */
  boolean grantNext() {
    while (!requests.isEmpty()) {
      Request request = requests.remove();
      Client client = request.client();
      Resource port = Resource.of(client.node.unit()).orElseThrow();
      // The client's loop may have been put off since it asked.
      Moment at =
          request
              .at()
              .notBefore(client.earliestIntake())
              .notBefore(
                  lastGrants.getOrDefault(port, Moment.LONG_AGO),
                  1,
                  Moment.Reason.PORT,
                  client.node,
                  0);
      if (at.cycle() == request.at().cycle()) {
        lastGrants.put(port, at);
        client.isAsking = false;
        client.takeIn(at);
        client.emit(at, 0);
        return true;
      }
      requests.add(new Request(client, at));
    }
    return false;
  }
}
