package lidc.ir.handshake;

import static java.util.Objects.requireNonNull;

import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * The function, loop body or arm that a node belongs to. The gates that enter an arm belong to the
 * arm; a loop owns all units at its head and at its exit.
 */
public final class Scope {
  /** The kinds of region. */
  public enum Kind {
    FUNCTION,
    LOOP,
    ARM
  }

  private final Kind kind;
  private final @Nullable Scope parent;
  private final String label;
  private final Location location;
  private final long trips;
  private final Scope level;
  private final int depth;
  private boolean isLate;

  Scope(Kind kind, @Nullable Scope parent, String label, Location location, long trips) {
    this.kind = kind;
    this.parent = parent;
    this.label = label;
    this.location = location;
    this.trips = trips;
    this.level = kind == Kind.ARM ? requireNonNull(parent).level : this;
    this.depth = parent == null ? 0 : parent.depth + 1;
  }

  public Kind kind() {
    return kind;
  }

  public Scope parent() {
    return requireNonNull(parent, "the function's scope has no parent");
  }

  /** A name such as {@code for.line12}. Copies of an inlined loop share it. */
  public String label() {
    return label;
  }

  public Location location() {
    return location;
  }

  /** How often a loop's body runs each time, or 0 if that is not known. */
  public long trips() {
    return trips;
  }

  /** Whether this arm is seldom taken, and its values should not set the interval of its loop. */
  public boolean isLate() {
    return isLate;
  }

  public void markLate() {
    isLate = true;
  }

  /** This scope if it is a loop or the function, and else the nearest such scope around it. */
  public Scope level() {
    return level;
  }

  /** The scope directly inside this one that is or holds {@code inner}, if there is one. */
  public @Nullable Scope childToward(Scope inner) {
    Scope at = inner;
    while (at.depth > depth + 1) {
      at = at.parent();
    }
    return equals(at.parent) ? at : null;
  }

  @Override
  public String toString() {
    return label;
  }
}
