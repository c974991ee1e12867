package lidc.frontend.tree;

import java.math.BigInteger;
import java.util.List;
import lidc.frontend.type.BitField;
import lidc.frontend.type.CType;
import lidc.frontend.type.Qualified;
import lidc.frontend.type.VoidType;
import lidc.ir.cdfg.Opcode;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * A checked expression. The value of an aggregate is the address where it lies.
 *
 * <p>A tree may be as deep as the source is long, but only along first operands and along the last
 * arm of conditionals; walk those with a loop, and never compare or hash a tree.
 */
public sealed interface Expr {
  CType type();

  /** An arithmetic constant, or a pointer that is a mere number. */
  record Literal(CType type, long bits) implements Expr {
    public Literal {
      bits &= type.irType().mask();
    }

    /** The number that an integer constant stands for. */
    public BigInteger number() {
      return type.isSigned()
          ? BigInteger.valueOf(type.irType().signed(bits))
          : BigInteger.valueOf(bits & Long.MAX_VALUE)
              .add(bits < 0 ? BigInteger.ONE.shiftLeft(Long.SIZE - 1) : BigInteger.ZERO);
    }
  }

  /** The address of an object or function. */
  record AddressOf(CType type, Entity entity) implements Expr {}

  /** The value that the running function was given for a parameter. */
  record Argument(CType type, int index) implements Expr {}

  /** An lvalue. It is an operand of {@link Load} and {@link Assign} only. */
  record Place(Qualified qualified, Expr address, @Nullable BitField bitField, Location location)
      implements Expr {
    @Override
    public CType type() {
      return qualified.type();
    }

    /** The type of what is read and written. */
    public CType storedType() {
      return bitField == null ? type() : bitField.type();
    }
  }

  /** Reads a place. */
  record Load(Place place) implements Expr {
    @Override
    public CType type() {
      return place.storedType();
    }
  }

  /** Writes a place, and gives the value that was written. */
  record Assign(Place place, Expr value, Location location) implements Expr {
    @Override
    public CType type() {
      return place.storedType();
    }
  }

  /** Sets bytes to zero. */
  record Clear(Expr address, long bytes, Location location) implements Expr {
    @Override
    public CType type() {
      return VoidType.VOID;
    }
  }

  /** The same bits under another C type; under {@code void}, no value. */
  record Retype(CType type, Expr operand) implements Expr {}

  /** An instruction of the CDFG without operands. */
  record Nullary(CType type, Opcode opcode, Location location) implements Expr {}

  /** An instruction of the CDFG with one operand. */
  record Unary(CType type, Opcode opcode, Expr operand, Location location) implements Expr {}

  /**
   * An instruction of the CDFG with two operands, which are evaluated from left to right.
   *
   * @param swapped whether the instruction takes them in the other order
   */
  record Binary(
      CType type, Opcode opcode, Expr left, Expr right, boolean swapped, Location location)
      implements Expr {}

  /** Evaluates one of two arms; also stands for {@code &&} and {@code ||}. */
  record Conditional(CType type, Expr condition, Expr ifTrue, Expr ifFalse, Location location)
      implements Expr {}

  /** Evaluates both, and gives the second. */
  record Sequence(Expr first, Expr second) implements Expr {
    @Override
    public CType type() {
      return second.type();
    }
  }

  /** A node that stands in a tree several times, and is evaluated only where it is met first. */
  record Shared(Expr operand) implements Expr {
    @Override
    public CType type() {
      return operand.type();
    }
  }

  /** A call through a pointer to a function, with converted arguments. */
  record Call(CType type, Expr callee, List<Expr> arguments, Location location) implements Expr {}

  /** Runs statements, and then gives a value. */
  record After(Stmt statements, Expr result) implements Expr {
    @Override
    public CType type() {
      return result.type();
    }
  }
}
