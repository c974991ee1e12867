package lidc.sim.libc;

import lidc.ir.source.Location;

/** Unwinds the interpreter when the program calls {@code exit}. */
public final class ProgramExit extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final transient Location location;

  ProgramExit(int status, Location location) {
    super("exit(" + status + ")");
    this.status = status;
    this.location = location;
  }

  public int status() {
    return status;
  }

  public Location location() {
    return location;
  }
}
