package lidc.ir.cdfg;

import java.util.List;
import lidc.ir.source.Location;

/** A C object in byte-addressed, little-endian memory. */
public final class Variable implements Symbol {
  /** Where an object lives. */
  public enum Storage {
    /** One copy for each running call of its function, zero when the call starts. */
    LOCAL,
    /** A global, a static local or a string literal. */
    STATIC,
    /** Declared, but defined in no source file. */
    EXTERNAL
  }

  /** The eight bytes at {@code offset} start as the address of {@code target} plus an addend. */
  public record Relocation(long offset, Symbol target, long addend) {}

  private final String name;
  private final Location location;
  private Storage storage;
  private Shape shape;
  private boolean constant;
  private byte[] initialBytes = new byte[0];
  private List<Relocation> relocations = List.of();

  public Variable(String name, Storage storage, Shape shape, Location location) {
    this.name = name;
    this.storage = storage;
    this.shape = shape;
    this.location = location;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Location location() {
    return location;
  }

  public Storage storage() {
    return storage;
  }

  public Shape shape() {
    return shape;
  }

  /** Completes an earlier declaration. */
  public void redeclare(Storage storage, Shape shape) {
    this.storage = storage;
    this.shape = shape;
  }

  /** Whether the object keeps its initial contents for ever. */
  public boolean isConstant() {
    return constant;
  }

  public void markConstant() {
    constant = true;
  }

  /** The first bytes of a static object at start-up; the rest are zero. Not a copy. */
  public byte[] initialBytes() {
    return initialBytes;
  }

  public List<Relocation> relocations() {
    return relocations;
  }

  public void initialise(byte[] bytes, List<Relocation> relocations) {
    this.initialBytes = bytes;
    this.relocations = List.copyOf(relocations);
  }
}
