package lidc.frontend.check;

import lidc.frontend.type.IntegerType;
import lidc.frontend.type.Qualified;
import lidc.frontend.type.StructLayout;

/**
 * What the specifiers of a declaration say.
 *
 * @param inferred whether the type is {@code __auto_type}, and comes from the initialiser
 */
record Specifiers(
    Qualified type,
    StorageClass storage,
    boolean inline,
    boolean inferred,
    StructLayout.Attributes attributes) {
  static final Specifiers IMPLICIT_INT =
      new Specifiers(
          IntegerType.INT.unqualified(),
          StorageClass.NONE,
          false,
          false,
          StructLayout.Attributes.NONE);
}
