package lidc.analysis.island;

import lidc.ir.handshake.Unit;
import lidc.ir.handshake.UnitModel;

/** The delays of an island's operations, in picoseconds. */
final class StepTiming {
  /** What must be left of the period at a register, for its enable and for routing. */
  private static final int SPARE_GATES = 1;

  private static final int WAYS_OF_A_GATE = 3;

  private final UnitModel model;

  /** When a register's value is there. */
  final int registered;

  private final int setup;

  StepTiming(UnitModel model) {
    this.model = model;
    var register = new Unit.Buffer(Long.SIZE, Unit.Cut.FORWARD, 1);
    registered = slowest(register, UnitModel.Signal.REGISTER, UnitModel.Signal.OUT_DATA);
    setup = slowest(register, UnitModel.Signal.IN_DATA, UnitModel.Signal.REGISTER);
  }

  /** Whether operands that come at a time reach a register in that cycle. */
  boolean fits(Unit.Operator operator, int sharers, int time) {
    int rest =
        operator.stages() > 0
            ? slowest(operator, UnitModel.Signal.IN_DATA, UnitModel.Signal.REGISTER)
            : result(operator, 0) + setup + SPARE_GATES * model.gateDelay();
    return time + multiplexer(sharers) + rest <= model.period();
  }

  /** The same for a register behind the multiplexer. */
  boolean reachesRegister(int sharers, int time) {
    return time + multiplexer(sharers) + setup <= model.period();
  }

  /** When the result is there in its cycle, if the operands came at a time in theirs. */
  int result(Unit.Operator operator, int time) {
    return operator.stages() > 0
        ? slowest(operator, UnitModel.Signal.REGISTER, UnitModel.Signal.OUT_DATA)
        : time + slowest(operator, UnitModel.Signal.IN_DATA, UnitModel.Signal.OUT_DATA);
  }

  /** The first gates are for the fan-out of the select, and for a difference's sign. */
  private int multiplexer(int ways) {
    int gates = ways > 1 ? 3 : 0;
    for (int served = WAYS_OF_A_GATE; served < ways; served *= WAYS_OF_A_GATE) {
      gates++;
    }
    return gates * model.gateDelay();
  }

  private int slowest(Unit unit, UnitModel.Signal from, UnitModel.Signal to) {
    return model.arcs(unit).stream()
        .filter(arc -> arc.from().signal() == from && arc.to().signal() == to)
        .mapToInt(UnitModel.Arc::delay)
        .max()
        .orElse(0);
  }
}
