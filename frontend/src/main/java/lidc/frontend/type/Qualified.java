package lidc.frontend.type;

/**
 * A type with its qualifiers.
 *
 * @param statedAlignment what an attribute on a typedef asks for; 0 if there is none
 */
public record Qualified(CType type, boolean isConst, boolean isVolatile, int statedAlignment) {
  public int alignment() {
    return statedAlignment == 0 ? type.alignment() : statedAlignment;
  }

  /** Another type under the same qualifiers. */
  public Qualified with(CType other) {
    return new Qualified(other, isConst, isVolatile, statedAlignment);
  }

  public Qualified plus(boolean addConst, boolean addVolatile) {
    return new Qualified(type, isConst || addConst, isVolatile || addVolatile, statedAlignment);
  }

  public Qualified alignedTo(int bytes) {
    return new Qualified(type, isConst, isVolatile, bytes);
  }

  /** The type that a parameter of this type really has: arrays and functions become pointers. */
  public Qualified decayed() {
    if (type instanceof ArrayType array) {
      return new PointerType(with(array.element())).unqualified();
    }
    return type instanceof FunctionType ? type.pointer().unqualified() : this;
  }

  public String quoted() {
    return "'" + TypeNames.of(this) + "'";
  }
}
