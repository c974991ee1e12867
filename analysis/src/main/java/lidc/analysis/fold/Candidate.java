package lidc.analysis.fold;

import java.util.List;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;

/**
 * Equal operators of one scope, and the variants that are still to be tried for them, the smallest
 * first. They change together: a slower one alone would make the results of the others wait.
 *
 * @param visits how often each runs in a call
 */
record Candidate(List<Node> nodes, double visits, List<Option> options) {
  /** A variant, and the LUTs that it saves for one operator, with DSP blocks counted as some. */
  record Option(Unit.Folded unit, double saving) {}

  Node node() {
    return nodes.get(0);
  }

  Unit.Folded unit() {
    return options.get(0).unit;
  }

  double saving() {
    return nodes.size() * options.get(0).saving;
  }

  Candidate with(List<Option> left) {
    return new Candidate(nodes, visits, left);
  }

  Candidate withoutFirst() {
    return with(options.subList(1, options.size()));
  }

  /** The most cycles that the first variant can add to a call, for each LUT that it saves. */
  double price() {
    return visits * (unit().cycles() - node().unit().latency(0) + unit().pace()) / saving();
  }
}
