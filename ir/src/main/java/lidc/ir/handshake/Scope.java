package lidc.ir.handshake;

import static java.util.Objects.requireNonNull;

import lidc.ir.cdfg.LoopSource;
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

  private final int id;
  private final int trueArm;
  private final Kind kind;
  private final @Nullable Scope parent;
  private final String label;
  private final Location location;
  private final long trips;
  private final Scope level;
  private final int depth;
  private @Nullable LoopSource source;
  private boolean overlapsCalls;
  private boolean isLate;
  private boolean keepsHistory;
  private Control control = Control.ELASTIC;
  private boolean isUnhurried;
  private int interval;
  private int start;

  /** {@code previous} was added just before; a false arm follows its true arm. */
  Scope(
      @Nullable Scope previous,
      Kind kind,
      @Nullable Scope parent,
      String label,
      Location location,
      long trips) {
    id = previous == null ? 0 : previous.id + 1;
    boolean isFalseArm =
        previous != null && previous.kind == Kind.ARM && previous.trueArm == previous.id;
    trueArm = isFalseArm ? id - 1 : id;
    this.kind = kind;
    this.parent = parent;
    this.label = label;
    this.location = location;
    this.trips = trips;
    this.level = kind == Kind.ARM ? requireNonNull(parent).level : this;
    this.depth = parent == null ? 0 : parent.depth + 1;
  }

  /** The position in {@link Circuit#scopes}. */
  public int id() {
    return id;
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

  /**
   * The statement of a loop, with its pragmas; null for any other scope, and in a circuit that was
   * parsed.
   */
  public @Nullable LoopSource source() {
    return source;
  }

  public void setSource(LoopSource source) {
    this.source = source;
  }

  /** Whether this arm is seldom taken, and its values should not set the interval of its loop. */
  public boolean isLate() {
    return isLate;
  }

  public void markLate() {
    isLate = true;
  }

  /** Whether the delays of this loop give its next run what the last one left in them. */
  public boolean keepsHistory() {
    return keepsHistory;
  }

  public void markHistory() {
    keepsHistory = true;
  }

  /**
   * Whether a run of this loop's body, or of this function, may start before the last has ended.
   */
  public boolean overlapsRuns() {
    return kind == Kind.LOOP ? control != Control.SEQUENTIAL : overlapsCalls;
  }

  void setOverlapsCalls(boolean overlaps) {
    overlapsCalls = overlaps;
  }

  /** The control of this scope's level. */
  public Control control() {
    return level.control;
  }

  /** Whether a word that is read goes into a register first, which saves a multiplexer. */
  public boolean isUnhurried() {
    return level.isUnhurried;
  }

  public void setControl(Control control, boolean isUnhurried) {
    this.control = control;
    this.isUnhurried = isUnhurried;
  }

  /** The cycles between the iterations of a static loop, once it is placed. */
  public int interval() {
    return interval;
  }

  public void setInterval(int interval) {
    this.interval = interval;
  }

  /** The cycle of the static loop around this one in which its first iteration starts. */
  public int start() {
    return start;
  }

  public void setStart(int start) {
    this.start = start;
  }

  /** Whether another scope is this one, or inside it. */
  public boolean holds(Scope inner) {
    return equals(inner) || childToward(inner) != null;
  }

  /** Whether this scope and another are in different arms of one conditional. */
  public boolean excludes(Scope other) {
    for (Scope arm = this; arm.kind == Kind.ARM; arm = arm.parent()) {
      Scope beside = arm.parent().childToward(other);
      if (beside != null) {
        return beside.kind == Kind.ARM && beside.id != arm.id && beside.trueArm == arm.trueArm;
      }
    }
    return false;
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
