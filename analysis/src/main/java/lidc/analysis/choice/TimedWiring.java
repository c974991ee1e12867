package lidc.analysis.choice;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import org.jspecify.annotations.Nullable;

/** A unit without registers for its tokens: they stay on its inputs until its outputs are taken. */
final class TimedWiring extends TimedUnit {
  private final @Nullable Conditions conditions;
  private final boolean passesOn;

  // Asked at every firing; a test for an interface is slow.
  private final boolean isChooser;
  private final boolean isMerge;
  private final boolean isCarry;

  private int firings;
  private boolean isOffering;
  private int chosen;
  private List<TimedWiring> partners = List.of();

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
    isChooser = node.unit() instanceof Unit.Chooser;
    isMerge = node.unit() instanceof Unit.Merge;
    isCarry = node.unit() instanceof Unit.Carry;
  }

  /** Makes the heads of a loop without handshakes wait until all have their initial values. */
  static void startTogether(List<TimedWiring> heads) {
    heads.forEach(head -> head.partners = heads);
  }

  @Override
  void advance() {
    if (isOffering) {
      finish();
    } else if (isChooser) {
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
    if (!hasChosenToken()) {
      return;
    }
    if (chosen != 1 || partners.isEmpty()) {
      Moment value = inputs[chosen].offered();
      pass(wrapsRound() ? value.then(0, Moment.Reason.ITERATION, node, 1) : value);
    } else if (partners.stream().allMatch(TimedWiring::hasInitialValue)) {
      TimedWiring last = Collections.max(partners, Comparator.comparingLong(TimedWiring::start));
      partners.forEach(head -> head.startAfter(last));
    }
  }

  private boolean hasChosenToken() {
    if (!inputs[0].hasToken()) {
      return false;
    }
    Conditions outcomes = requireNonNull(conditions);
    if (isMerge) {
      chosen = outcomes.get(firings) ? 1 : 2;
    } else {
      boolean repeats = firings > 0 && outcomes.get(firings - 1);
      chosen = !repeats ? 1 : isCarry ? Unit.Carry.NEXT : 0;
    }
    return inputs[chosen].hasToken();
  }

  private boolean hasInitialValue() {
    return !isOffering && hasChosenToken() && chosen == 1;
  }

  /** When the initial value reached the loop, before it waited for this head's cycle. */
  private long start() {
    return inputs[1].offered().cycle() - node.cycle();
  }

  private void startAfter(TimedWiring last) {
    Moment own = inputs[1].offered();
    int lead = node.cycle() - last.node.cycle();
    pass(
        start() < last.start()
            ? last.inputs[1].offered().then(lead, Moment.Reason.LATENCY, node, 0)
            : own);
  }

  private void pass(Moment value) {
    firings++;
    offer(inputs[0].offered().notBefore(value));
  }

  private boolean wrapsRound() {
    return isCarry && chosen == Unit.Carry.NEXT;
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
    if (!isChooser) {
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
