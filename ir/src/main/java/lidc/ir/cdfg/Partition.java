package lidc.ir.cdfg;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * The dimensions of a row-major array, outermost first, and how each is dealt out to banks. The
 * banks are numbered row-major too, and each is an array with the same number of dimensions.
 */
public record Partition(List<Dimension> dimensions) {
  /**
   * One dimension; its extent is 0 if the source does not give it.
   *
   * @param divisor if cyclic, the number of banks; otherwise the length of a block
   */
  public record Dimension(long extent, boolean cyclic, long divisor) {
    public static Dimension whole(long extent) {
      return new Dimension(extent, true, 1);
    }

    public Dimension complete() {
      return new Dimension(extent, false, 1);
    }

    public long banks() {
      return cyclic ? divisor : (extent + divisor - 1) / divisor;
    }

    public long extentInBank() {
      return cyclic ? (extent + divisor - 1) / divisor : divisor;
    }
  }

  public Partition {
    dimensions = List.copyOf(dimensions);
  }

  /**
   * An array of {@code count} elements in one piece; {@code rows} are the extents after the first.
   */
  public static Partition none(long count, List<Long> rows) {
    long row = rows.stream().reduce(1L, (a, b) -> a * b);
    Stream<Long> extents =
        row > 0 && count % row == 0
            ? Stream.concat(Stream.of(count / row), rows.stream())
            : Stream.of(count);
    return new Partition(extents.map(Dimension::whole).toList());
  }

  public Partition with(int number, Dimension dimension) {
    var changed = new ArrayList<>(dimensions);
    changed.set(number, dimension);
    return new Partition(changed);
  }

  /** The same, with the first dimension so long that the array has at least that many elements. */
  public Partition covering(long elements) {
    Dimension first = dimensions.get(0);
    long row = product(dimensions.subList(1, dimensions.size()), Dimension::extent);
    return with(0, new Dimension((elements + row - 1) / row, first.cyclic(), first.divisor()));
  }

  /** The same banks and addresses, with neighbouring dimensions as one wherever that can be. */
  public Partition merged() {
    var merged = new ArrayList<Dimension>();
    for (Dimension inner : dimensions) {
      Dimension outer = merged.isEmpty() ? inner : merged.get(merged.size() - 1);
      boolean isWholeOutside = outer.cyclic() && outer.divisor() == 1;
      long extent = outer.extent() * inner.extent();
      if (!merged.isEmpty() && inner.banks() == 1 && !outer.cyclic()) {
        merged.set(
            merged.size() - 1, new Dimension(extent, false, outer.divisor() * inner.extent()));
      } else if (!merged.isEmpty()
          && isWholeOutside
          && inner.cyclic()
          && inner.extent() % inner.divisor() == 0) {
        merged.set(merged.size() - 1, new Dimension(extent, true, inner.divisor()));
      } else {
        merged.add(inner);
      }
    }
    return new Partition(merged);
  }

  public boolean isSplit() {
    return banks() > 1;
  }

  public long banks() {
    return product(dimensions, Dimension::banks);
  }

  /** The elements of each bank, some of which may be unused. */
  public long bankDepth() {
    return product(dimensions, Dimension::extentInBank);
  }

  /**
   * The elements of the smallest row, plane or whole that has more than so many; 0 if none is known
   * to.
   */
  public long spanAbove(long elements) {
    long span = 1;
    for (int i = dimensions.size() - 1; i >= 0 && span <= elements; i--) {
      span *= dimensions.get(i).extent();
    }
    return span > elements ? span : 0;
  }

  public int bankOf(long element) {
    return (int) locate(element, true);
  }

  public int addressOf(long element) {
    return (int) locate(element, false);
  }

  private long locate(long element, boolean bank) {
    long result = 0;
    long weight = 1;
    long rest = element;
    for (int i = dimensions.size() - 1; i >= 0; i--) {
      Dimension dimension = dimensions.get(i);
      long coordinate = rest % dimension.extent();
      result +=
          weight
              * (dimension.cyclic() == bank
                  ? coordinate % dimension.divisor()
                  : coordinate / dimension.divisor());
      weight *= bank ? dimension.banks() : dimension.extentInBank();
      rest /= dimension.extent();
    }
    return result;
  }

  private static long product(List<Dimension> dimensions, ToLongFunction<Dimension> factor) {
    return dimensions.stream().mapToLong(factor).reduce(1, (a, b) -> a * b);
  }
}
