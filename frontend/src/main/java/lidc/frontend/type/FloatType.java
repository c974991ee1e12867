package lidc.frontend.type;

import lidc.ir.cdfg.Type;

/**
 * The floating types, narrowest first. A {@code long double} can be declared, but has no values.
 */
public enum FloatType implements CType {
  FLOAT(4),
  DOUBLE(8),
  LONG_DOUBLE(16);

  private final int bytes;

  FloatType(int bytes) {
    this.bytes = bytes;
  }

  @Override
  public long size() {
    return bytes;
  }

  @Override
  public Type irType() {
    return this == FLOAT ? Type.F32 : Type.F64;
  }
}
