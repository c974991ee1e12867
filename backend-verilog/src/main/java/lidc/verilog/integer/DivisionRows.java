package lidc.verilog.integer;

import java.util.List;
import lidc.ir.netlist.Wire;

/**
 * Non-restoring division: a row subtracts the divisor from a remainder that is not negative, and
 * else adds it, so it takes one LUT for each bit. The state is the remainder's bits and its sign.
 * While the divisor is longer than they are, it does not go in, and a row adds nothing.
 *
 * @param firstBits the bits that the remainder can have after the first row; each adds one
 * @param mostBits those that it can ever have
 */
public record DivisionRows(int firstBits, int mostBits) implements Rows {
  private static final int GROUP = 4;

  public static Words start(Wire remainder, Wire divisor) {
    return new Words(List.of(divisor), List.of(remainder, divisor.low(1).constant(0)));
  }

  @Override
  public Words fit(Words words, int first, int last) {
    Wire bits = words.state().get(0);
    Wire sign = words.state().get(1);
    int width = Math.max(1, Math.min(firstBits + last, mostBits));
    Wire divisor = words.operands().get(0);
    Wire fits = reaches(divisor, width).not();
    return new Words(
        List.of(divisor, divisor.resize(width).and(fits.replicate(width)), fits),
        List.of(sign.replicate(width - bits.width()).concat(bits), sign));
  }

  /** Whether a bit is set from a place up. The answers for all places share their gates. */
  private static Wire reaches(Wire number, int place) {
    Wire any = number.low(1).constant(0);
    for (int end = number.width(), group = GROUP * GROUP; end > place; group /= GROUP) {
      int from = Math.min(end, (place + group - 1) / group * group);
      any = any.or(number.slice(end - 1, from).any());
      end = from;
    }
    return any;
  }

  /** Takes the next bit of the dividend, or else a zero. */
  @Override
  public Step row(BoundedLogic logic, Words words, List<Wire> fed) {
    Wire bits = words.state().get(0);
    Wire adds = words.state().get(1);
    int width = bits.width();
    Wire fits = words.operands().get(2);
    Wire trial = bits.low(width - 1).concat(fed.isEmpty() ? adds.constant(0) : fed.get(0));
    var sum = logic.addOrSubtract(trial, words.operands().get(1), adds, 1);
    Wire sign = bits.high(1).xor(adds).xor(sum.carry());
    return new Step(List.of(sum.bits(), sign), fits.and(sign.not()));
  }
}
