package lidc.frontend.type;

import org.jspecify.annotations.Nullable;

/**
 * An array. The qualifiers of its elements are kept on the {@link Qualified} that holds it.
 *
 * @param count the number of elements, or {@link #UNKNOWN}
 * @param length for a variable-length array, what stands for its number of elements
 */
public record ArrayType(CType element, long count, @Nullable Length length) implements CType {
  public static final long UNKNOWN = -1;

  /** A number of elements that is computed where the array's type is declared. */
  public interface Length {}

  public ArrayType(CType element, long count) {
    this(element, count, null);
  }

  @Override
  public long size() {
    return Math.max(count, 0) * element.size();
  }

  @Override
  public int alignment() {
    return element.alignment();
  }

  @Override
  public boolean isComplete() {
    return count != UNKNOWN || length != null;
  }

  @Override
  public boolean hasVariableSize() {
    return length != null || element.hasVariableSize();
  }
}
