package lidc.verilog.floating;

import static lidc.verilog.floating.Bits.padded;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Wire;
import lidc.verilog.integer.BoundedLogic;
import lidc.verilog.integer.Term;

/**
 * Shifts to the right, and notes whether a one is lost. It takes the distance two bits at a time,
 * because a choice among four fills one LUT.
 */
record Shifter(BoundedLogic logic) {
  static final int DIGIT_BITS = 2;
  static final int RADIX = 1 << DIGIT_BITS;

  record Shifted(Wire bits, Wire sticky) {}

  /** The quicker way, for a result as wide as the value. */
  Shifted right(Wire value, Wire distance) {
    Wire fine = distance.low(DIGIT_BITS);
    Wire coarse = distance.high(distance.width() - DIGIT_BITS);
    Wire near = logic.shift(value, fine, Wire::lshr);
    return new Shifted(
        logic.shift(near, padded(coarse, DIGIT_BITS), Wire::lshr),
        losesBits(Term.of(value), fine, 0).or(losesBits(Term.of(near), coarse, DIGIT_BITS)));
  }

  /**
   * The lowest {@code width} bits of the result. The long moves come first, so each row is narrower
   * than the last, and the low bits of the distance may come late.
   */
  Shifted window(Term value, Wire distance, int width) {
    Term moved = value;
    Wire sticky = distance.bit(0).constant(0);
    for (int place = (distance.width() - 1) / DIGIT_BITS * DIGIT_BITS;
        place >= 0;
        place -= DIGIT_BITS) {
      Wire digit = distance.slice(Math.min(place + DIGIT_BITS, distance.width()) - 1, place);
      sticky = sticky.or(losesBits(moved, digit, place));
      moved = row(moved, digit, place, Math.min(moved.end(), width + (1 << place) - 1));
    }
    return new Shifted(moved.bits(0, width), sticky);
  }

  /** Moves by {@code digit << place}, in as many pieces as the width of a wire asks for. */
  private Term row(Term value, Wire digit, int place, int width) {
    int reach = digit.width() == 1 ? 0 : (RADIX - 1) << place;
    int piece = value.end() <= Long.SIZE ? width : Long.SIZE - reach;
    List<Wire> pieces = new ArrayList<>();
    for (int at = 0; at < width; at += piece) {
      int count = Math.min(piece, width - at);
      Wire source = value.bits(at, Math.max(count, Math.min(count + reach, value.end() - at)));
      pieces.add(
          digit.width() == 1
              ? digit.mux(value.bits(at + (1 << place), count), source)
              : logic.shift(source, padded(digit, place), Wire::lshr).low(count));
    }
    return new Term(0, pieces, false);
  }

  /** Whether a move by {@code steps << place} drops a one. */
  private static Wire losesBits(Term value, Wire steps, int place) {
    List<Wire> lost = new ArrayList<>();
    for (int step = 0; step + 1 < 1 << steps.width() && step << place < value.end(); step++) {
      lost.add(Bits.exceeds(steps, step).and(value.bits(step << place, 1 << place).any()));
    }
    return ModuleBuilder.tree(lost, Wire::or);
  }
}
