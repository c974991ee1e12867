package lidc.ir.flow;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;

/**
 * A statement about two integers. Unlike the comparison opcodes, relations are closed under
 * negation and under exchange of the operands.
 *
 * @param outcomes the orderings of left and right for which the statement holds
 */
public record Relation(Value left, Value right, Set<Ordering> outcomes, boolean signed) {
  /** How the left operand stands to the right one. */
  public enum Ordering {
    LESS,
    EQUAL,
    GREATER
  }

  /** What is known when a condition has the given value, if that condition is a comparison. */
  public static Optional<Relation> of(Value condition, boolean holds) {
    if (!(condition instanceof Instruction test)) {
      return Optional.empty();
    }
    EnumSet<Ordering> outcomes =
        switch (test.opcode()) {
          case EQ -> EnumSet.of(Ordering.EQUAL);
          case NE -> EnumSet.of(Ordering.LESS, Ordering.GREATER);
          case SLT, ULT -> EnumSet.of(Ordering.LESS);
          case SLE, ULE -> EnumSet.of(Ordering.LESS, Ordering.EQUAL);
          default -> EnumSet.noneOf(Ordering.class);
        };
    if (outcomes.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Relation(
            test.operand(0),
            test.operand(1),
            holds ? outcomes : EnumSet.complementOf(outcomes),
            test.opcode() == Opcode.SLT || test.opcode() == Opcode.SLE));
  }

  public boolean allows(Ordering ordering) {
    return outcomes.contains(ordering);
  }

  /** Whether this is {@code ==} or {@code !=}, for which the sign does not matter. */
  public boolean isEquality() {
    return allows(Ordering.LESS) == allows(Ordering.GREATER);
  }

  /** The same statement with the operands exchanged. */
  public Relation mirrored() {
    EnumSet<Ordering> mirror = EnumSet.noneOf(Ordering.class);
    for (Ordering outcome : outcomes) {
      mirror.add(
          switch (outcome) {
            case LESS -> Ordering.GREATER;
            case EQUAL -> Ordering.EQUAL;
            case GREATER -> Ordering.LESS;
          });
    }
    return new Relation(/* left= */ right, /* right= */ left, mirror, signed);
  }

  /** The same relation between other operands. */
  public Relation between(Value newLeft, Value newRight) {
    return new Relation(newLeft, newRight, outcomes, signed);
  }

  public Relation negated() {
    return new Relation(left, right, EnumSet.complementOf(EnumSet.copyOf(outcomes)), signed);
  }

  /** Emits the one comparison that computes this statement. */
  public Instruction emit(Builder builder) {
    boolean orEqual = allows(Ordering.EQUAL);
    if (isEquality()) {
      return builder.compare(orEqual ? Opcode.EQ : Opcode.NE, left, right);
    }
    Opcode strict = signed ? Opcode.SLT : Opcode.ULT;
    Opcode loose = signed ? Opcode.SLE : Opcode.ULE;
    Relation rising = allows(Ordering.LESS) ? this : mirrored();
    return builder.compare(orEqual ? loose : strict, rising.left, rising.right);
  }
}
