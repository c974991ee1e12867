package lidc.frontend.type;

/** A pointer to an object or a function. */
public record PointerType(Qualified target) implements CType {
  @Override
  public long size() {
    return Long.BYTES;
  }
}
