package lidc.ir.target;

import java.util.List;

/** A delay by width: straight lines between points of rising width, and level beyond them. */
record DelayCurve(List<Point> points) {
  record Point(int width, int picoseconds) {}

  DelayCurve {
    points = List.copyOf(points);
  }

  int at(int width) {
    Point below = points.get(0);
    if (width <= below.width) {
      return below.picoseconds;
    }
    for (Point above : points) {
      if (width <= above.width) {
        int rise = above.picoseconds - below.picoseconds;
        long part = (long) rise * (width - below.width) / (above.width - below.width);
        return below.picoseconds + (int) part;
      }
      below = above;
    }
    return below.picoseconds;
  }
}
