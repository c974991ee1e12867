package lidc.cli.yosys;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Wire;

/**
 * A value of any width, as wires of 64 bits, the lowest first; only the last may be narrower. The
 * operands of an operation are equally wide. On one limb, most operations are a single cell.
 */
record Word(List<Wire> limbs) {
  static final int LIMB = Long.SIZE;
  private static final int HALF = LIMB / 2;

  /** The quotient and the remainder. */
  record Division(Word quotient, Word remainder) {}

  static Word of(Wire wire) {
    return new Word(List.of(wire));
  }

  /** Joins one or more pieces, the lowest first. */
  static Word joining(List<Wire> pieces) {
    List<Wire> limbs = new ArrayList<>();
    Wire open = pieces.get(0).low(0);
    for (Wire piece : pieces) {
      int fitting = Math.min(piece.width(), LIMB - open.width());
      open = piece.low(fitting).concat(open);
      if (open.width() == LIMB) {
        limbs.add(open);
        open = piece.high(piece.width() - fitting);
      }
    }
    if (open.width() > 0 || limbs.isEmpty()) {
      limbs.add(open);
    }
    return new Word(limbs);
  }

  int width() {
    return LIMB * (limbs.size() - 1) + limbs.get(limbs.size() - 1).width();
  }

  Wire bit(int index) {
    return limbs.get(index / LIMB).bit(index % LIMB);
  }

  Wire sign() {
    return bit(width() - 1);
  }

  /** The only limb of a word of at most 64 bits. */
  Wire wire() {
    return limbs.get(0);
  }

  Word slice(int low, int count) {
    List<Wire> pieces = new ArrayList<>(List.of(wire().low(0)));
    for (int at = low; at < low + count; at += LIMB - at % LIMB) {
      int taken = Math.min(LIMB - at % LIMB, low + count - at);
      pieces.add(limbs.get(at / LIMB).slice(at % LIMB + taken - 1, at % LIMB));
    }
    return joining(pieces);
  }

  /** This word above {@code lower}. */
  Word concat(Word lower) {
    List<Wire> pieces = new ArrayList<>(lower.limbs);
    pieces.addAll(limbs);
    return joining(pieces);
  }

  Word resize(int newWidth, boolean signed) {
    if (newWidth <= width()) {
      return slice(0, newWidth);
    }
    if (newWidth <= LIMB) {
      return of(signed && width() > 0 ? wire().sext(newWidth) : wire().zext(newWidth));
    }
    return filled(signed && width() > 0 ? sign() : zeroBit(), newWidth - width()).concat(this);
  }

  Word zip(Word other, BinaryOperator<Wire> operation) {
    return new Word(
        IntStream.range(0, limbs.size())
            .mapToObj(i -> operation.apply(limbs.get(i), other.limbs.get(i)))
            .toList());
  }

  Word not() {
    return new Word(limbs.stream().map(Wire::not).toList());
  }

  /** This word if {@code condition} is true, and else the other. */
  Word when(Wire condition, Word otherwise) {
    return zip(otherwise, condition::mux);
  }

  Wire any() {
    return width() == 0
        ? zeroBit()
        : ModuleBuilder.tree(limbs.stream().map(Wire::any).toList(), Wire::or);
  }

  Wire parity() {
    return ModuleBuilder.tree(IntStream.range(0, width()).mapToObj(this::bit).toList(), Wire::xor);
  }

  Wire eq(Word other) {
    return ModuleBuilder.tree(zip(other, Wire::eq).limbs, Wire::and);
  }

  Wire less(Word other, boolean signed) {
    Wire less = zeroBit();
    for (int i = 0; i < limbs.size(); i++) {
      Wire a = limbs.get(i);
      Wire b = other.limbs.get(i);
      Wire here = signed && i == limbs.size() - 1 ? a.slt(b) : a.ult(b);
      less = here.or(a.eq(b).and(less));
    }
    return less;
  }

  Word add(Word other) {
    List<Wire> sums = new ArrayList<>();
    Wire carry = zeroBit();
    for (int i = 0; i < limbs.size(); i++) {
      Wire a = limbs.get(i);
      Wire sum = a.add(other.limbs.get(i)).add(carry.zext(a.width()));
      carry = carry.mux(sum.ule(a), sum.ult(a));
      sums.add(sum);
    }
    return new Word(sums);
  }

  Word sub(Word other) {
    return limbs.size() == 1 ? zip(other, Wire::sub) : not().add(other).not();
  }

  Word negate() {
    return zero().sub(this);
  }

  Word mul(Word other) {
    int width = width();
    if (width <= LIMB) {
      return of(wire().mul(other.wire(), width));
    }
    Word sum = zero();
    for (int i = 0; i < width; i += HALF) {
      for (int j = 0; i + j < width; j += HALF) {
        Wire product = half(i).mul(other.half(j), LIMB);
        sum = sum.add(of(product).resize(width, false).shiftLeft(i + j));
      }
    }
    return sum;
  }

  /** Unsigned and restoring. */
  Division divide(Word divisor) {
    int width = width();
    Word wideDivisor = divisor.resize(width + 1, false);
    Word remainder = zero();
    Word quotient = slice(0, 0);
    for (int i = width - 1; i >= 0; i--) {
      Word trial = remainder.concat(of(bit(i)));
      Wire fits = trial.less(wideDivisor, false).not();
      remainder = trial.sub(wideDivisor).when(fits, trial).slice(0, width);
      quotient = quotient.concat(of(fits));
    }
    return new Division(quotient, remainder);
  }

  Word shiftLeft(Word count) {
    if (limbs.size() == 1 && count.limbs.size() == 1) {
      return of(wire().shl(count.wire()));
    }
    Word moved = this;
    for (int i = 0; i < count.width(); i++) {
      moved = moved.shiftLeft(distance(i)).when(count.bit(i), moved);
    }
    return moved;
  }

  Word shiftRight(Word count, boolean signed) {
    if (limbs.size() == 1 && count.limbs.size() == 1) {
      return of(signed ? wire().ashr(count.wire()) : wire().lshr(count.wire()));
    }
    Word moved = this;
    for (int i = 0; i < count.width(); i++) {
      Word kept = moved.slice(distance(i), width() - distance(i));
      moved =
          filled(signed ? sign() : zeroBit(), distance(i)).concat(kept).when(count.bit(i), moved);
    }
    return moved;
  }

  Word zero() {
    return filled(zeroBit(), width());
  }

  private Word shiftLeft(int count) {
    return slice(0, width() - count).concat(filled(zeroBit(), count));
  }

  /** How far one bit of a count moves this word; never further than it is wide. */
  private int distance(int countBit) {
    return (int) Math.min(1L << Math.min(countBit, Integer.SIZE), width());
  }

  private Wire half(int low) {
    return slice(low, Math.min(HALF, width() - low)).wire();
  }

  private Wire zeroBit() {
    return wire().low(0).zext(1);
  }

  private static Word filled(Wire bit, int width) {
    List<Wire> pieces = new ArrayList<>(List.of(bit.low(0)));
    for (int at = 0; at < width; at += LIMB) {
      pieces.add(bit.replicate(Math.min(LIMB, width - at)));
    }
    return joining(pieces);
  }
}
