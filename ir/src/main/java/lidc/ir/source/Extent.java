package lidc.ir.source;

import java.util.Comparator;

/** A stretch of one source file, with both ends. */
public record Extent(Location first, Location last) {
  private static final Comparator<Location> ORDER =
      Comparator.comparingInt(Location::line).thenComparingInt(Location::column);

  public boolean contains(Location place) {
    return place.file().equals(first.file())
        && ORDER.compare(first, place) <= 0
        && ORDER.compare(place, last) <= 0;
  }
}
