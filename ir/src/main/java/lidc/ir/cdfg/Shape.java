package lidc.ir.cdfg;

import java.util.List;

/**
 * What the ports of a circuit need to know of a C type: a flat, row-major array of elements.
 *
 * @param element the scalar type of an element; VOID for a struct, a union or {@code void}
 * @param elementBytes the size of an element
 * @param count how many elements there are, over all dimensions; 0 if the source does not say
 * @param members those of a struct or union, in order; what they leave out is padding
 * @param rows the extents of an array's dimensions after the first
 */
public record Shape(
    Form form,
    Type element,
    boolean signed,
    int elementBytes,
    long count,
    List<Member> members,
    List<Long> rows) {
  /**
   * A member of a struct or union. A bit-field's type has exactly its width.
   *
   * @param name empty for an anonymous struct or union
   */
  public record Member(String name, long firstBit, Shape shape) {}

  public Shape(
      Form form, Type element, boolean signed, int elementBytes, long count, List<Member> members) {
    this(form, element, signed, elementBytes, count, members, List.of());
  }

  public Shape(Form form, Type element, boolean signed, int elementBytes, long count) {
    this(form, element, signed, elementBytes, count, List.of());
  }

  /** How the source declares the object. */
  public enum Form {
    /** One scalar, struct or union. A pointer parameter of this form passes a struct by value. */
    SINGLE,
    /** An array, or a parameter written with brackets or as a pointer to an array. */
    ARRAY,
    /** A parameter written {@code T *p}, which may be used as an array or as {@code *p}. */
    POINTER
  }

  public static Shape scalar(Type type, boolean signed) {
    return new Shape(Form.SINGLE, type, signed, type.bytes(), 1);
  }

  public long bytes() {
    return elementBytes * count;
  }

  public Shape withCount(long elements) {
    return new Shape(form, element, signed, elementBytes, elements, members, rows);
  }
}
