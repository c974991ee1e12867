package lidc.analysis.choice;

import static java.util.Objects.requireNonNull;

import java.util.Queue;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import org.jspecify.annotations.Nullable;

/** A unit without registers for its tokens: they stay on its inputs until its outputs are taken. */
final class TimedWiring extends TimedUnit {
  private final @Nullable Conditions conditions;
  private final boolean passesOn;
  private int firings;
  private boolean isOffering;
  private int chosen;

  /**
   * Makes any such unit.
   *
   * @param conditions those that steer a filter or a chooser
   * @param passesOn the outcome on which a filter is open
   */
  TimedWiring(
      Node node, Queue<TimedUnit> agenda, @Nullable Conditions conditions, boolean passesOn) {
    super(node, agenda);
    this.conditions = conditions;
    this.passesOn = passesOn;
  }

  @Override
  void advance() {
    if (isOffering) {
      finish();
    } else if (node.unit() instanceof Unit.Chooser) {
      choose();
    } else if (inputs.length > 0 && hasAllInputs()) {
      boolean isOpen = conditions == null || conditions.get(firings++) == passesOn;
      if (isOpen && outputs.length > 0) {
        offer(lastOffer());
      } else {
        takeAll(lastOffer());
      }
    }
  }

  private void choose() {
    if (!inputs[0].hasToken()) {
      return;
    }
    Conditions outcomes = requireNonNull(conditions);
    if (node.unit() instanceof Unit.Merge) {
      chosen = outcomes.get(firings) ? 1 : 2;
    } else {
      boolean repeats = firings > 0 && outcomes.get(firings - 1);
      chosen = !repeats ? 1 : node.unit() instanceof Unit.Carry ? Unit.Carry.NEXT : 0;
    }
    if (inputs[chosen].hasToken()) {
      firings++;
      Moment value = inputs[chosen].offered();
      offer(
          inputs[0]
              .offered()
              .notBefore(wrapsRound() ? value.then(0, Moment.Reason.ITERATION, node, 1) : value));
    }
  }

  private boolean wrapsRound() {
    return node.unit() instanceof Unit.Carry && chosen == Unit.Carry.NEXT;
  }

  private void offer(Moment at) {
    isOffering = true;
    for (TimedChannel output : outputs) {
      output.offer(at);
    }
  }

  private void finish() {
    Moment last = Moment.LONG_AGO;
    for (TimedChannel output : outputs) {
      if (output.hasToken()) {
        return;
      }
      last = last.notBefore(output.taken());
    }
    isOffering = false;
    if (!(node.unit() instanceof Unit.Chooser)) {
      takeAll(last);
      return;
    }
    long complete = inputs[0].offered().notBefore(inputs[chosen].offered()).cycle();
    if (chosen != 0) {
      take(chosen, wrapsRound() ? last.then(0, Moment.Reason.ITERATION, node, -1) : last, complete);
    }
    take(0, last, complete);
  }
}
