package lidc.frontend.check;

import lidc.frontend.tree.Expr;
import lidc.frontend.type.ArrayType;
import lidc.frontend.type.CType;
import lidc.frontend.type.VoidType;
import lidc.ir.source.Location;

/**
 * The operations of {@code <stdarg.h>}. A list is a pointer to the next argument's eight bytes,
 * which for a struct hold its address.
 */
final class Variadics {
  private Variadics() {}

  static Expr copy(Expr list, Expr from, Location at) {
    requireList(from, at);
    return Fold.retype(VoidType.VOID, new Expr.Assign(variable(list, at), from, at));
  }

  static Expr next(Expr list, CType type, Location at) {
    if (type instanceof ArrayType) {
      throw new Rejection(at, "an array is passed as a pointer; give 'va_arg' the pointer's type");
    }
    Places.requireValues(type, at);
    Expr.Place cursor = Places.shared(variable(list, at));
    Expr slot = Fold.shared(new Expr.Load(cursor));
    Expr step =
        new Expr.Assign(cursor, Pointers.advance(slot, Fold.size(Long.BYTES), false, at), at);
    Expr value =
        type.isAggregate()
            ? load(type, load(type.pointer(), slot, at), at)
            : Conversions.convert(load(Conversions.argumentType(type), slot, at), type, at);
    return new Expr.Sequence(step, value);
  }

  private static Expr load(CType type, Expr address, Location at) {
    return new Expr.Load(new Expr.Place(type.unqualified(), address, null, at));
  }

  private static Expr.Place variable(Expr list, Location at) {
    requireList(list, at);
    return Places.modifiable(list, "va_list", at);
  }

  private static void requireList(Expr list, Location at) {
    if (!SpecifierChecker.VA_LIST.equals(list.type())) {
      throw new Rejection(at, "expected a 'va_list', not " + list.type().quoted());
    }
  }
}
