package lidc.frontend.check;

import lidc.frontend.type.ArrayType;
import lidc.frontend.type.BitField;
import lidc.frontend.type.CType;
import lidc.frontend.type.StructType;
import org.jspecify.annotations.Nullable;

/** A part of an object that is being initialised, at an offset from the object's start. */
record Subobject(CType type, long offset, @Nullable BitField bitField) {
  /** How many parts an aggregate has; an array of unknown size has no end. */
  long childCount() {
    if (type instanceof ArrayType array) {
      return array.isComplete() ? array.count() : Long.MAX_VALUE;
    }
    return ((StructType) type).members().size();
  }

  Subobject child(long index) {
    if (type instanceof ArrayType array) {
      return new Subobject(array.element(), offset + index * array.element().size(), null);
    }
    StructType.Member member = ((StructType) type).members().get((int) index);
    return new Subobject(member.type().type(), offset + member.offset(), member.bitField());
  }

  Subobject moved(long bytes) {
    return new Subobject(type, offset + bytes, bitField);
  }

  /** The offset of the first byte after it. */
  long end() {
    return bitField == null
        ? offset + type.size()
        : offset + (bitField.firstBit() + bitField.type().width() + Byte.SIZE - 1) / Byte.SIZE;
  }
}
