package lidc.analysis.fold;

import java.util.List;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import lidc.ir.tune.Wishes;

/**
 * An operator, and the variants that are still to be tried for it, the smallest first.
 *
 * @param visits how often it runs in a call
 */
record Candidate(Node node, double visits, Wishes.Wish wish, List<Option> options) {
  /** A variant, and the LUTs that it saves, with DSP blocks counted as some. */
  record Option(Unit.Folded unit, double saving) {}

  Option first() {
    return options.get(0);
  }

  Candidate withoutFirst() {
    return new Candidate(node, visits, wish, options.subList(1, options.size()));
  }

  /** The most cycles that the first variant can add to a call, for each LUT that it saves. */
  double price() {
    return visits * (first().unit.cycles() - node.unit().latency(0) + first().unit.pace()) / first().saving;
  }
}
