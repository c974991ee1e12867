package lidc.analysis.choice;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.function.UnaryOperator;
import lidc.ir.handshake.Node;
import lidc.ir.marked.Pace;

/** A unit that takes all its inputs into registers, as its {@link Pace} allows. */
class TimedStorage extends TimedUnit {
  /** The tokens on their way to one output, and the moments at which its free slots came free. */
  private static final class Lane {
    final ArrayDeque<Moment> tokens = new ArrayDeque<>();
    final ArrayDeque<Moment> freeSlots = new ArrayDeque<>();
    final int latency;
    final int slots;
    boolean isOffering;

    Lane(int latency, int slots) {
      this.latency = latency;
      this.slots = slots;
      freeSlots.addAll(Collections.nCopies(slots, Moment.LONG_AGO));
    }
  }

  private final Pace pace;
  private final int initialTokens;
  private final Lane[] lanes;
  private Moment lastIntake = Moment.LONG_AGO;
  private long intakes;

  TimedStorage(Node node, Queue<TimedUnit> agenda, Pace pace) {
    super(node, agenda);
    this.pace = pace;
    initialTokens = node.unit().initialTokens();
    lanes = new Lane[outputs.length];
    for (int i = 0; i < lanes.length; i++) {
      lanes[i] = new Lane(node.unit().latency(i), pace.slots().get(i));
    }
    for (int i = 0; i < initialTokens; i++) {
      lanes[0].freeSlots.remove();
      lanes[0].tokens.add(Moment.START);
    }
  }

  @Override
  final void advance() {
    boolean hasRoom = true;
    for (int i = 0; i < lanes.length; i++) {
      Lane lane = lanes[i];
      if (lane.isOffering && !outputs[i].hasToken()) {
        lane.isOffering = false;
        lane.freeSlots.add(outputs[i].taken());
      }
      if (!lane.isOffering && !lane.tokens.isEmpty()) {
        lane.isOffering = true;
        outputs[i].offer(lane.tokens.remove());
      }
      hasRoom &= !lane.freeSlots.isEmpty();
    }
    if (hasRoom && hasAllInputs()) {
      request();
    }
  }

  /** The unit has its inputs, and room for its outputs. */
  void request() {
    Moment at = earliestIntake();
    takeIn(at);
    emit(at, 0);
  }

  final Moment earliestIntake() {
    return earliestIntake(lastOffer());
  }

  final Moment earliestIntake(Moment offered) {
    Moment at = offered.notBefore(lastIntake, pace.gap(), Moment.Reason.NEXT_TOKEN, node, 1);
    for (int i = 0; i < lanes.length; i++) {
      int ahead = lanes[i].slots - initialTokens;
      at =
          at.notBefore(
              lanes[i].freeSlots.element(),
              pace.refill(),
              Moment.Reason.BACK_PRESSURE,
              node,
              ahead);
    }
    return at;
  }

  final void takeIn(Moment at) {
    takeAll(at);
    occupy(at);
  }

  /** Counts an intake, whose tokens have been taken. */
  final void occupy(Moment at) {
    lastIntake = at;
    intakes++;
    for (Lane lane : lanes) {
      lane.freeSlots.remove();
    }
  }

  /** Sends a token to each output, of whose latency {@code spent} cycles have passed. */
  final void emit(Moment at, int spent) {
    for (int i = 0; i < lanes.length; i++) {
      int latency = lanes[i].latency - spent;
      Moment token = latency == 0 ? at : at.then(latency, Moment.Reason.LATENCY, node, i);
      lanes[i].tokens.add(
          initialTokens > 0 ? token.then(0, Moment.Reason.ITERATION, node, initialTokens) : token);
    }
    wake();
  }

  final Moment lastIntake() {
    return lastIntake;
  }

  final long intakes() {
    return intakes;
  }

  @Override
  void shift(UnaryOperator<Moment> later) {
    super.shift(later);
    lastIntake = later.apply(lastIntake);
    for (Lane lane : lanes) {
      for (Queue<Moment> moments : List.of(lane.tokens, lane.freeSlots)) {
        for (int left = moments.size(); left > 0; left--) {
          moments.add(later.apply(moments.remove()));
        }
      }
    }
  }
}
