package lidc.frontend.type;

import lidc.ir.cdfg.Type;

/** The type {@code void}. */
public enum VoidType implements CType {
  VOID;

  @Override
  public long size() {
    return 1;
  }

  @Override
  public Type irType() {
    return Type.VOID;
  }

  @Override
  public boolean isComplete() {
    return false;
  }
}
