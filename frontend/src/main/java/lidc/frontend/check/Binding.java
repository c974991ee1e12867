package lidc.frontend.check;

import lidc.frontend.tree.Entity;
import lidc.frontend.tree.Expr;
import lidc.frontend.type.Qualified;
import lidc.ir.source.Location;

/** What an ordinary identifier stands for. */
sealed interface Binding {
  /** The declaration. */
  Location location();

  /** An object or a function. */
  record Named(Entity entity) implements Binding {
    @Override
    public Location location() {
      return entity.location();
    }
  }

  /** An object behind a pointer: a variable-length array, or a struct parameter. */
  record Indirect(Qualified type, Expr address, Location location) implements Binding {}

  /** A typedef name. */
  record Typedef(Qualified type, Location location) implements Binding {}

  /** An enumeration constant. */
  record Enumerator(Expr.Literal value, Location location) implements Binding {}

  /** A name whose declaration had an error, so that its uses are not reported too. */
  record Broken(Location location) implements Binding {}
}
