package lidc.frontend.check;

import lidc.frontend.tree.Entity;
import lidc.frontend.tree.Expr;
import lidc.frontend.type.ArrayType;
import lidc.frontend.type.BitField;
import lidc.frontend.type.CType;
import lidc.frontend.type.FloatType;
import lidc.frontend.type.FunctionType;
import lidc.frontend.type.IntegerType;
import lidc.frontend.type.PointerType;
import lidc.frontend.type.Qualified;
import lidc.frontend.type.StructType;
import lidc.ir.cdfg.Opcode;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;
import org.jspecify.annotations.Nullable;

/** Lvalues: how they are found, read, written and pointed to. */
final class Places {
  private Places() {}

  /** The value of any expression: a place is read, and arrays and functions become pointers. */
  static Expr read(Expr expression, Location at) {
    if (!(expression instanceof Expr.Place place)) {
      return expression;
    }
    CType type = place.type();
    if (type instanceof ArrayType || type instanceof FunctionType) {
      return Fold.retype(place.qualified().decayed().type(), place.address());
    }
    if (type.isVoid()) {
      return Fold.retype(type, place.address());
    }
    requireValues(type, at);
    return widen(new Expr.Load(place), place);
  }

  /** Rejects a type of which no values can be computed or passed. */
  static void requireValues(CType type, Location at) {
    if (type == FloatType.LONG_DOUBLE) {
      throw new Rejection(at, "'long double' arithmetic is not supported; use 'double'");
    }
    if (!type.isComplete()) {
      throw new Rejection(at, "a value cannot have the incomplete type " + type.quoted());
    }
  }

  /** Writes a value of the place's declared type, and gives what the place then holds. */
  static Expr write(Expr.Place place, Expr value, Location at) {
    Expr stored = Conversions.convert(value, place.storedType(), at);
    return widen(new Expr.Assign(place, stored, at), place);
  }

  private static Expr widen(Expr stored, Expr.Place place) {
    return place.bitField() == null ? stored : Conversions.promote(stored, place.location());
  }

  /** The operand of an assignment, increment or decrement. */
  static Expr.Place modifiable(Expr operand, String operator, Location at) {
    if (!(operand instanceof Expr.Place place) || place.type() instanceof FunctionType) {
      throw new Rejection(at, "'" + operator + "' needs an lvalue to change");
    }
    if (place.type() instanceof ArrayType) {
      throw new Rejection(
          at, "cannot assign to an array of type " + place.type().quoted() + "; copy its elements");
    }
    if (place.qualified().isConst()
        || (place.type() instanceof StructType struct && struct.hasConstMember())) {
      Entity entity = entityOf(place);
      String what = entity == null ? "location" : "variable '" + entity.name() + "'";
      throw new Rejection(
          at, "cannot change read-only " + what + " of type " + place.qualified().quoted());
    }
    requireValues(place.type(), at);
    return place;
  }

  /** The same place, with an address that is computed only once. */
  static Expr.Place shared(Expr.Place place) {
    return new Expr.Place(
        place.qualified(), Fold.shared(place.address()), place.bitField(), place.location());
  }

  /** The entity that an expression names as a whole, if it does. */
  static @Nullable Entity entityOf(Expr expression) {
    return expression instanceof Expr.Place place
            && place.address() instanceof Expr.AddressOf address
        ? address.entity()
        : null;
  }

  static Expr addressOf(Expr operand, Location at) {
    if (!(operand instanceof Expr.Place place)) {
      throw new Rejection(at, "'&' needs an lvalue to take the address of");
    }
    if (place.bitField() != null) {
      throw new Rejection(at, "cannot take the address of a bit-field");
    }
    return Fold.retype(new PointerType(place.qualified()), place.address());
  }

  static Expr.Place dereference(Expr pointer, String operator, Location at) {
    if (!(pointer.type() instanceof PointerType type)) {
      throw new Rejection(at, "'" + operator + "' needs a pointer, not " + pointer.type().quoted());
    }
    return new Expr.Place(type.target(), pointer, null, at);
  }

  static Expr.Place subscript(Expr left, Expr right, Location at) {
    boolean reversed = right.type() instanceof PointerType && left.type() instanceof IntegerType;
    Expr pointer = reversed ? right : left;
    Expr index = reversed ? left : right;
    if (!(pointer.type() instanceof PointerType)) {
      throw new Rejection(
          at, "a subscript needs an array or a pointer, not " + pointer.type().quoted());
    }
    if (!(index.type() instanceof IntegerType)) {
      throw new Rejection(at, "a subscript must be an integer, not " + index.type().quoted());
    }
    return dereference(Pointers.advance(pointer, index, false, at), "[]", at);
  }

  /** A member of a struct or union, which may lie in an anonymous member. */
  static Expr.Place member(Expr whole, String name, Location at) {
    StructType struct = holder(whole.type(), name, at);
    Expr.Place outer =
        whole instanceof Expr.Place place
            ? place
            : new Expr.Place(struct.unqualified(), whole, null, at);
    StructType.Member member = struct.members().get(struct.indexOf(name));
    Qualified type =
        member.type().plus(outer.qualified().isConst(), outer.qualified().isVolatile());
    Expr.Place place = part(outer, type, member.offset(), member.bitField(), at);
    return member.name().isEmpty() ? member(place, name, at) : place;
  }

  /** The type, if it is a struct or union that has a member of that name. */
  static StructType holder(CType type, String name, Location at) {
    if (!(type instanceof StructType struct)) {
      boolean arrow =
          type instanceof PointerType pointer && pointer.target().type() instanceof StructType;
      throw new Rejection(
          at,
          type.quoted()
              + " is not a struct or union, so it has no member '"
              + name
              + (arrow ? "'; use '->'" : "'"));
    }
    if (!struct.isComplete()) {
      throw new Rejection(at, type.quoted() + " is incomplete, so its members are not known");
    }
    if (struct.indexOf(name) < 0) {
      throw new Rejection(
          at,
          type.quoted()
              + " has no member named '"
              + name
              + "'"
              + Spelling.hint(name, struct.memberNames()));
    }
    return struct;
  }

  static Expr.Place part(
      Expr.Place whole, Qualified type, long offset, @Nullable BitField bitField, Location at) {
    Expr address =
        Fold.binary(new PointerType(type), Opcode.OFFSET, whole.address(), Fold.size(offset), at);
    return new Expr.Place(type, address, bitField, at);
  }
}
