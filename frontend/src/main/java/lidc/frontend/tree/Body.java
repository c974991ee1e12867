package lidc.frontend.tree;

import java.util.List;
import lidc.frontend.type.FunctionType;
import lidc.ir.cdfg.Shape;
import lidc.ir.source.Location;
import lidc.ir.source.Pragma;

/**
 * A function's definition.
 *
 * @param type its result, and its parameters as they are passed, even if it has no prototype
 * @param end the closing brace
 */
public record Body(
    FunctionType type,
    List<Body.Formal> formals,
    Stmt statements,
    List<Pragma> pragmas,
    Location end) {
  /** What the source says of a parameter besides its type. */
  public record Formal(String name, Shape shape, Location location) {}
}
