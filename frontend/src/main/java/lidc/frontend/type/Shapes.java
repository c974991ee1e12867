package lidc.frontend.type;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;

/** Flattens C types to the shapes of the CDFG. */
public final class Shapes {
  private Shapes() {}

  public static Shape ofObject(CType type) {
    return flatten(type instanceof ArrayType ? Shape.Form.ARRAY : Shape.Form.SINGLE, type, 1);
  }

  /** The shape of a parameter, from its type as declared, before arrays become pointers. */
  public static Shape ofParameter(CType declared) {
    if (declared instanceof PointerType pointer) {
      CType target = pointer.target().type();
      return flatten(
          target instanceof ArrayType ? Shape.Form.ARRAY : Shape.Form.POINTER, target, 0);
    }
    return declared instanceof FunctionType ? ofParameter(declared.pointer()) : ofObject(declared);
  }

  private static Shape flatten(Shape.Form form, CType type, long copies) {
    CType element = type;
    long count = copies;
    var extents = new ArrayList<Long>(copies == 0 ? List.of(0L) : List.of());
    while (element instanceof ArrayType array) {
      count *= Math.max(array.count(), 0);
      extents.add(Math.max(array.count(), 0L));
      element = array.element();
    }
    boolean scalar = element.isScalar() && element != FloatType.LONG_DOUBLE;
    return new Shape(
        form,
        scalar ? element.irType() : Type.VOID,
        element.isSigned(),
        (int) element.size(),
        count,
        element instanceof StructType struct ? struct.shapeMembers() : List.of(),
        extents.stream().skip(1).toList());
  }

  static Shape.Member ofMember(StructType.Member member) {
    BitField field = member.bitField();
    long firstBit = member.offset() * Byte.SIZE;
    return field == null
        ? new Shape.Member(member.name(), firstBit, ofObject(member.type().type()))
        : new Shape.Member(
            member.name(),
            firstBit + field.firstBit(),
            Shape.scalar(Type.integer(field.type().width()), field.type().isSigned()));
  }
}
