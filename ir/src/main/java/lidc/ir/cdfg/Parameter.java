package lidc.ir.cdfg;

import lidc.ir.source.Location;

/** A function's parameter. */
public final class Parameter extends Definition {
  private final Shape shape;

  Parameter(String name, Type type, Shape shape, Location location) {
    super(type, name, location);
    this.shape = shape;
  }

  /** What a pointer parameter points to, as declared; for any other, the parameter itself. */
  public Shape shape() {
    return shape;
  }
}
