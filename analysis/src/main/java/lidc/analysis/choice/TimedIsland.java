package lidc.analysis.choice;

import java.util.Queue;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import lidc.ir.marked.Pace;

/** An island, whose wait for a later input puts off the next start by as much. */
final class TimedIsland extends TimedStorage {
  private final Unit.Island island;

  TimedIsland(Node node, Queue<TimedUnit> agenda, Pace pace, Unit.Island island) {
    super(node, agenda, pace);
    this.island = island;
  }

  @Override
  void request() {
    Moment start = inTurn(earliestIntake(lastOfferAt(0)));
    takeAt(0, start);
    Moment at = start;
    int spent = 0;
    for (int offset : island.laterOffsets()) {
      at = at.then(offset - spent, Moment.Reason.LATENCY, node, 0).notBefore(lastOfferAt(offset));
      spent = offset;
      takeAt(offset, at);
    }
    boolean froze = at.cycle() > start.cycle() + spent;
    occupy(froze ? at.then(-spent, Moment.Reason.NEXT_TOKEN, node, 0) : start);
    emit(at, spent);
  }

  private Moment inTurn(Moment at) {
    long gap = at.cycle() - lastIntake().cycle();
    long wait = Math.floorMod(-gap, island.interval());
    return wait > 0 && gap < (long) island.rounds(island.cycles()) * island.interval()
        ? at.then(wait, Moment.Reason.NEXT_TOKEN, node, 0)
        : at;
  }

  private Moment lastOfferAt(int offset) {
    Moment last = Moment.LONG_AGO;
    for (int i = 0; i < inputs.length; i++) {
      last = island.offset(i) == offset ? last.notBefore(inputs[i].offered()) : last;
    }
    return last;
  }

  private void takeAt(int offset, Moment at) {
    for (int i = 0; i < inputs.length; i++) {
      if (island.offset(i) == offset) {
        take(i, at, at.cycle());
      }
    }
  }
}
