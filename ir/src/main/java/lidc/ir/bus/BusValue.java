package lidc.ir.bus;

import java.util.List;
import lidc.ir.cdfg.Signature;
import lidc.ir.ports.Pin;

/**
 * An argument or a result of the function: a scalar, or a struct or union.
 *
 * @param first the number of its first word among the signature's inputs or outputs
 * @param pins the function's pin for each word, lowest first
 */
public record BusValue(Signature.Scalar scalar, int first, List<Pin> pins, boolean isAggregate) {
  /**
   * As the function's own port has it: {@code arg_x}, {@code out_p}, {@code result}, {@code
   * status}.
   */
  public String port() {
    return pins.get(0).slice().port();
  }

  public int width() {
    return pins.stream().mapToInt(Pin::width).sum();
  }

  public int bytes() {
    return (width() + Byte.SIZE - 1) / Byte.SIZE;
  }

  public boolean isStatus() {
    return scalar.origin() instanceof Signature.FromStatus;
  }

  public boolean isReference() {
    return scalar.passing() == Signature.Passing.REFERENCE;
  }

  public int tokenBytes() {
    return isAggregate ? 1 : bytes();
  }
}
