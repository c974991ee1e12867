package lidc.frontend.check;

import java.util.List;
import lidc.frontend.tree.Expr;
import lidc.frontend.tree.Stmt;
import lidc.frontend.type.Qualified;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * What a declarator says.
 *
 * @param name empty if the declarator is abstract
 * @param lengths assignments that compute the lengths of its variable-length arrays; they must run
 *     where the declarator stands
 * @param prototype the parameter list, if the declarator is written as a function with one
 */
record Declared(
    String name,
    Qualified type,
    Location location,
    List<Expr> lengths,
    @Nullable Prototype prototype) {
  /** Parameters with their types as written, and the scope in which they are declared. */
  record Prototype(List<Declared> parameters, Scopes.Scope scope) {}

  /** An expression that computes the lengths first. */
  Expr before(Expr value) {
    return lengths.isEmpty() ? value : new Expr.After(computeLengths(), value);
  }

  Stmt computeLengths() {
    return new Stmt.Group(lengths.stream().<Stmt>map(Stmt.Evaluate::new).toList());
  }
}
