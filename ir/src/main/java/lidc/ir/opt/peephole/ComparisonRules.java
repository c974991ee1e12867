package lidc.ir.opt.peephole;

import static lidc.ir.opt.peephole.Patterns.asExtension;
import static lidc.ir.opt.peephole.Patterns.asUnshared;
import static lidc.ir.opt.peephole.Patterns.is;

import java.util.EnumSet;
import java.util.Set;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Relation;
import lidc.ir.flow.Relation.Ordering;
import lidc.ir.opt.bits.Bits;
import org.jspecify.annotations.Nullable;

/**
 * Decides integer comparisons, or makes them as narrow as their operands allow. An ordering against
 * a constant becomes strict.
 */
final class ComparisonRules implements Rules {
  @Override
  public @Nullable Value rewrite(Instruction instruction, Builder build) {
    Relation relation = Relation.of(instruction, true).orElse(null);
    if (relation == null) {
      return null;
    }
    if (relation.left().equals(relation.right())) {
      return truth(relation.allows(Ordering.EQUAL));
    }
    if (!relation.left().type().isInteger()) {
      return null;
    }
    if (relation.left().type().equals(Type.I1)) {
      return ofTruthValues(relation, build);
    }
    Relation oriented = relation.left() instanceof Constant ? relation.mirrored() : relation;
    Value simpler =
        oriented.right() instanceof Constant constant
            ? againstConstant(oriented, constant, build)
            : null;
    return simpler != null ? simpler : narrowed(relation, build);
  }

  private static Constant truth(boolean holds) {
    return holds ? Constant.TRUE : Constant.FALSE;
  }

  private static Value ofTruthValues(Relation relation, Builder build) {
    // As a signed number, true is -1.
    Value low = relation.signed() ? relation.right() : relation.left();
    Value high = relation.signed() ? relation.left() : relation.right();
    boolean orEqual = relation.allows(Ordering.EQUAL);
    if (relation.isEquality()) {
      Value differ = build.binary(Opcode.XOR, low, high);
      return orEqual ? build.not(differ) : differ;
    }
    return build.binary(orEqual ? Opcode.OR : Opcode.AND, build.not(low), high);
  }

  private static @Nullable Value narrowed(Relation relation, Builder build) {
    Value left = relation.left();
    Value right = relation.right();
    int unsigned = Math.max(Bits.unsignedWidth(left), Bits.unsignedWidth(right));
    int signed = Math.max(Bits.signedWidth(left), Bits.signedWidth(right));
    if (Math.min(unsigned, signed) == left.type().width()) {
      return null;
    }
    Type narrow = Type.integer(Math.min(unsigned, signed));
    return new Relation(
            build.resize(left, narrow, false),
            build.resize(right, narrow, false),
            relation.outcomes(),
            relation.signed() && signed < unsigned)
        .emit(build);
  }

  private static @Nullable Value againstConstant(
      Relation relation, Constant constant, Builder build) {
    Value simpler =
        relation.isEquality()
            ? equality(relation, constant, build)
            : ordering(relation, constant, build);
    return simpler != null ? simpler : throughChoice(relation, build);
  }

  private static @Nullable Value ordering(Relation relation, Constant constant, Builder build) {
    Type type = constant.type();
    long least = relation.signed() ? 1L << (type.width() - 1) : 0;
    boolean below = relation.allows(Ordering.LESS);
    if (!relation.allows(Ordering.EQUAL)) {
      return is(constant, below ? least : least - 1) ? Constant.FALSE : null;
    }
    if (is(constant, below ? least - 1 : least)) {
      return Constant.TRUE;
    }
    var limit = new Constant(type, constant.bits() + (below ? 1 : -1));
    Set<Ordering> strict = EnumSet.of(below ? Ordering.LESS : Ordering.GREATER);
    return new Relation(relation.left(), limit, strict, relation.signed()).emit(build);
  }

  private static @Nullable Value equality(Relation relation, Constant constant, Builder build) {
    Value left = relation.left();
    boolean equal = relation.allows(Ordering.EQUAL);
    long ones = Bits.possibleOnes(left);
    if ((constant.bits() & ~ones) != 0 || ones == 0) {
      return truth(!equal == (constant.bits() != 0));
    }
    if (Long.bitCount(ones) == 1) {
      Value moved = build.binary(Opcode.LSHR, left, Long.numberOfTrailingZeros(ones));
      Value bit = build.resize(moved, Type.I1, false);
      return equal == is(constant, 0) ? build.not(bit) : bit;
    }
    if (!(left instanceof Instruction source) || source.operands().size() != 2) {
      return null;
    }
    Value x = source.operand(0);
    Opcode opcode = source.opcode();
    if (!(source.operand(1) instanceof Constant other)) {
      boolean difference = is(constant, 0) && (opcode == Opcode.SUB || opcode == Opcode.XOR);
      return difference ? relation.between(x, source.operand(1)).emit(build) : null;
    }
    if (opcode == Opcode.ADD || opcode == Opcode.XOR) {
      long bits = constant.bits();
      long solved = opcode == Opcode.ADD ? bits - other.bits() : bits ^ other.bits();
      return relation.between(x, new Constant(x.type(), solved)).emit(build);
    }
    if (opcode == Opcode.SREM && is(constant, 0) && Long.bitCount(other.bits()) == 1) {
      return relation.between(build.binary(Opcode.AND, x, other.bits() - 1), constant).emit(build);
    }
    return null;
  }

  /** Compares before choosing, where that decides or narrows the comparison: flags become i1. */
  private static @Nullable Value throughChoice(Relation relation, Builder build) {
    Instruction select = asUnshared(relation.left(), Opcode.SELECT);
    if (select != null
        && (select.operand(1) instanceof Constant || select.operand(2) instanceof Constant)) {
      return build.select(
          select.operand(0),
          relation.between(select.operand(1), relation.right()).emit(build),
          relation.between(select.operand(2), relation.right()).emit(build));
    }
    Instruction phi = asUnshared(relation.left(), Opcode.PHI);
    if (phi == null
        || !phi.operands().stream().allMatch(x -> x instanceof Constant || isExtendedTruth(x))) {
      return null;
    }
    Instruction flag = Builder.before(phi).phi(Type.I1);
    for (int i = 0; i < phi.operands().size(); i++) {
      Block from = phi.blocks().get(i);
      Relation there = relation.between(phi.operand(i), relation.right());
      flag.addIncoming(from, there.emit(Builder.atEnd(from, phi.location())));
    }
    return flag;
  }

  private static boolean isExtendedTruth(Value value) {
    Instruction extension = asExtension(value);
    return extension != null && extension.operand(0).type().equals(Type.I1);
  }
}
