package lidc.analysis.choice;

import java.util.Queue;
import java.util.function.UnaryOperator;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;

/** A unit in a replay: it works out when tokens move, and knows no data. */
abstract class TimedUnit {
  final Node node;
  final TimedChannel[] inputs;
  final TimedChannel[] outputs;
  private final Queue<TimedUnit> agenda;
  private boolean isAwake;

  TimedUnit(Node node, Queue<TimedUnit> agenda) {
    this.node = node;
    this.agenda = agenda;
    inputs = new TimedChannel[node.inputCount()];
    outputs =
        node.outputs().stream()
            .map(output -> new TimedChannel(output, this))
            .toArray(TimedChannel[]::new);
  }

  /** Moves every token that can move, given what has happened on the channels. */
  abstract void advance();

  /** Puts off every moment that the unit remembers. */
  void shift(UnaryOperator<Moment> later) {
    for (TimedChannel output : outputs) {
      // What leaves a loop is on the time of the level around it.
      if (!(node.unit() instanceof Unit.Leave)) {
        output.shift(later);
      }
    }
  }

  final void wake() {
    if (!isAwake) {
      isAwake = true;
      agenda.add(this);
    }
  }

  final void run() {
    isAwake = false;
    advance();
  }

  final boolean hasAllInputs() {
    for (TimedChannel input : inputs) {
      if (!input.hasToken()) {
        return false;
      }
    }
    return true;
  }

  final Moment lastOffer() {
    Moment last = Moment.LONG_AGO;
    for (TimedChannel input : inputs) {
      last = last.notBefore(input.offered());
    }
    return last;
  }

  final void takeAll(Moment at) {
    long complete = Moment.LONG_AGO.cycle();
    for (TimedChannel input : inputs) {
      complete = Math.max(complete, input.offered().cycle());
    }
    for (int i = 0; i < inputs.length; i++) {
      take(i, at, complete);
    }
  }

  /** Takes one input of several, all of which were there in cycle {@code complete}. */
  final void take(int input, Moment at, long complete) {
    boolean waited = !inputs[input].isConstant && inputs[input].offered().cycle() < complete;
    inputs[input].take(waited ? at.then(0, Moment.Reason.WAITED, node, input) : at);
  }
}
