package lidc.ir.cdfg;

/** The address of a function or variable; for a local variable, that of the running call's copy. */
public record Address(Symbol symbol) implements Value {
  @Override
  public Type type() {
    return Type.POINTER;
  }
}
