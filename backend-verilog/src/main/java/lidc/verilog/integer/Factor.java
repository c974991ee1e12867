package lidc.verilog.integer;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Wire;

/** An operand of a product, or one digit of it, whose lowest bit weighs 2 to the {@code offset}. */
record Factor(Wire bits, boolean signed, int offset) {
  /** The same in the fewest bits, of which none lies at or above {@code limit}. */
  Factor below(int limit) {
    int room = limit - offset;
    Wire kept = bits.low(Math.min(bits.width(), room));
    if (kept.isConstant()) {
      boolean mayBeNegative = kept.width() > 0 && (signed || kept.width() == room);
      long value = Op.signed(kept.constantValue(), kept.width());
      int asNegative = Long.SIZE + 1 - Long.numberOfLeadingZeros(~value);
      return mayBeNegative && value < 0 && asNegative < room
          ? new Factor(kept.low(asNegative), true, offset)
          : new Factor(kept.low(BoundedLogic.significantBits(kept)), false, offset);
    }
    return new Factor(kept, signed && kept.width() < room, offset);
  }

  /** Unsigned digits of a size, below a last one that may have a sign as well. */
  List<Factor> digits(int size) {
    List<Factor> digits = new ArrayList<>();
    int low = 0;
    for (; bits.width() - low > size + (signed ? 1 : 0); low += size) {
      digits.add(new Factor(bits.slice(low + size - 1, low), false, offset + low));
    }
    digits.add(new Factor(bits.high(bits.width() - low), signed, offset + low));
    return digits;
  }

  int width() {
    return bits.width();
  }

  /** The bits that it takes as a signed number, or else as it is. */
  int width(boolean asSigned) {
    return width() + (asSigned && !signed ? 1 : 0);
  }

  Wire resized(int width) {
    return signed && width > width() ? bits.sext(width) : bits.resize(width);
  }
}
