package lidc.analysis.choice;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.function.UnaryOperator;
import lidc.ir.handshake.Node;

/** A {@link Unit.Window} in a replay, which knows no data and so takes it to withhold nothing. */
final class TimedWindow extends TimedUnit {
  private final ArrayDeque<Moment> credits = new ArrayDeque<>();
  private final ArrayDeque<Moment> freeSlots = new ArrayDeque<>();
  private boolean isOffering;

  TimedWindow(Node node, Queue<TimedUnit> agenda) {
    super(node, agenda);
    credits.addAll(Collections.nCopies(node.unit().initialTokens(), Moment.START));
  }

  @Override
  void advance() {
    if (isOffering && !outputs[0].hasToken()) {
      isOffering = false;
      inputs[1].take(outputs[0].taken());
      freeSlots.add(outputs[0].taken());
    }
    if (inputs[0].hasToken() && !freeSlots.isEmpty()) {
      Moment at =
          inputs[0]
              .offered()
              .notBefore(freeSlots.remove(), 1, Moment.Reason.BACK_PRESSURE, node, 0);
      inputs[0].take(at);
      credits.add(at.then(0, Moment.Reason.ITERATION, node, node.unit().initialTokens()));
    }
    if (!isOffering && inputs[1].hasToken() && !credits.isEmpty()) {
      isOffering = true;
      outputs[0].offer(credits.remove().notBefore(inputs[1].offered()));
    }
  }

  @Override
  void shift(UnaryOperator<Moment> later) {
    super.shift(later);
    for (Queue<Moment> moments : List.of(credits, freeSlots)) {
      for (int left = moments.size(); left > 0; left--) {
        moments.add(later.apply(moments.remove()));
      }
    }
  }
}
