package lidc.cli.page;

import java.util.List;
import lidc.ir.source.Location;

/**
 * A graph as the page shows it: boxes in nested regions, and links between the boxes. All refer to
 * each other by position. Region 0 is the whole.
 */
record Drawing(List<Region> regions, List<Box> boxes, List<Link> links) {
  static final int NO_REGION = -1;

  /** What can be folded. */
  record Region(int parent, String label, String detail, Location location) {}

  /** How a box looks. */
  enum Look {
    OPERATOR,
    MEMORY,
    BUFFER,
    STEERING,
    PORT,
    /** Stands for the channel of its name, and not for a unit. */
    CHANNEL
  }

  /**
   * A unit.
   *
   * @param name the one by which the other reports know it
   * @param about what is said once it is selected
   */
  record Box(
      String name,
      String label,
      String detail,
      Look look,
      int region,
      Location location,
      String about) {
    Box in(int other) {
      return new Box(name, label, detail, look, other, location, about);
    }
  }

  /** What a link carries. */
  enum Load {
    DATA,
    CONDITION,
    TOKEN
  }

  /** A channel; one that {@code returns} to a later iteration may run against the flow. */
  record Link(String name, int from, int to, Load load, boolean returns) {}
}
