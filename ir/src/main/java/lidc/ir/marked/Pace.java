package lidc.ir.marked;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;

/**
 * How a unit with registers passes tokens on. It takes all its inputs at once.
 *
 * @param slots for each output, how many tokens can be on their way to it
 * @param refill cycles from a token's leaving until its slot can be taken again
 * @param gap the fewest cycles from one intake to the next
 */
public record Pace(List<Integer> slots, int refill, int gap) {
  /**
   * The pace of a node. A register of a static loop loads as it is read, for which a ring of tokens
   * needs one more slot.
   */
  public static Optional<Pace> of(Node node) {
    boolean isStatic = node.scope().control() == Control.STATIC && node.unit().initialTokens() == 0;
    return of(node.unit()).map(pace -> isStatic ? pace.withSpareSlots() : pace);
  }

  private Pace withSpareSlots() {
    return new Pace(slots.stream().map(count -> count + 1).toList(), refill, gap);
  }

  /** Nothing for a unit that only joins, copies or steers. */
  public static Optional<Pace> of(Unit unit) {
    if (unit instanceof Unit.Buffer buffer) {
      return of(buffer.cut() == Unit.Cut.FORWARD ? 0 : 1, buffer.slots());
    } else if (unit instanceof Unit.Operator operator && operator.stages() > 0) {
      int pause = operator.intake() == Unit.Intake.WHEN_EMPTY ? 1 : 0;
      return Optional.of(new Pace(List.of(operator.stages()), pause, 1 + pause));
    } else if (unit instanceof Unit.Shared shared) {
      return of(1, shared.slots());
    } else if (unit instanceof Unit.Line line) {
      return of(0, line.slots());
    } else if (unit instanceof Unit.Load load) {
      return of(1, load.slots(), load.tokenSlots());
    } else if (unit instanceof Unit.Extern extern) {
      return Optional.of(new Pace(List.of(extern.slots()), 1, extern.interval()));
    } else if (unit instanceof Unit.Folded folded) {
      return Optional.of(new Pace(List.of(folded.slots()), 1, folded.interval()));
    } else if (unit instanceof Unit.Island island) {
      int slots = island.rounds(island.cycles());
      return Optional.of(
          new Pace(
              Collections.nCopies(island.results().size(), slots),
              slots * island.interval() - island.cycles(),
              island.interval()));
    } else if (unit instanceof Unit.Call) {
      return of(1, Unit.Call.SLOTS, Unit.Call.SLOTS);
    } else if (unit instanceof Unit.Store store) {
      return of(1, store.tokenSlots());
    }
    return unit.initialTokens() > 0
        ? of(1, unit.initialTokens() + unit.latency(0))
        : Optional.empty();
  }

  private static Optional<Pace> of(int refill, Integer... slots) {
    return Optional.of(new Pace(List.of(slots), refill, 1));
  }
}
