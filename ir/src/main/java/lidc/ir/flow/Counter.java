package lidc.ir.flow;

import java.util.Optional;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;

/**
 * A header phi to which each iteration adds one constant.
 *
 * @param step the constant, read as a signed number; never 0
 */
public record Counter(Instruction phi, Value initial, Instruction next, long step) {
  /** Recognises a value as a counter of the loop. */
  public static Optional<Counter> of(DoWhile loop, Value value) {
    if (value instanceof Instruction phi
        && phi.opcode() == Opcode.PHI
        && phi.block().equals(loop.loop().header())
        && phi.incoming(loop.latch()) instanceof Instruction next) {
      Displaced sum = Displaced.of(next);
      if (sum.base().equals(phi) && sum.offset() != 0) {
        return Optional.of(new Counter(phi, phi.incoming(loop.entry()), next, sum.offset()));
      }
    }
    return Optional.empty();
  }

  public Type type() {
    return phi.type();
  }
}
