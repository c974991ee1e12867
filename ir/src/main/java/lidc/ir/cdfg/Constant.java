package lidc.ir.cdfg;

/** A value known at compile time. Bits above the type's width are dropped. */
public record Constant(Type type, long bits) implements Value {
  public static final Constant FALSE = new Constant(Type.I1, 0);
  public static final Constant TRUE = new Constant(Type.I1, 1);

  public Constant {
    bits &= type.mask();
  }

  public long signed() {
    return type.signed(bits);
  }
}
