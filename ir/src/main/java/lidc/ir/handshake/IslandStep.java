package lidc.ir.handshake;

import java.util.List;
import lidc.ir.cdfg.Computation;

/**
 * One operation of a {@link Unit.Island}.
 *
 * @param operands the values that it takes; those of the island's inputs are numbered first, and
 *     then those of its steps
 * @param cycle when it takes them, counted from the island's start
 * @param operator steps with one number share a datapath
 * @param registersOperands whether a register stands between their multiplexer and that
 */
public record IslandStep(
    Computation computation,
    List<Integer> operands,
    int cycle,
    int stages,
    int operator,
    boolean registersOperands) {
  /** The cycle in which its value is there. */
  public int end() {
    return cycle + stages + (registersOperands ? 1 : 0);
  }

  public IslandStep at(int other) {
    return new IslandStep(computation, operands, other, stages, operator, registersOperands);
  }
}
