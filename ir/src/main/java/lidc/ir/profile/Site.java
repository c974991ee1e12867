package lidc.ir.profile;

import java.util.HashMap;
import java.util.Map;
import lidc.ir.source.Location;

/**
 * A loop, a conditional, a test or a read, named so that a later run finds it again in another
 * folder.
 *
 * @param file without its folders
 * @param copy which of those with this kind and place, from 0; inlining makes several
 */
public record Site(Kind kind, String file, int line, int column, int copy) {
  /** What is counted at a site. */
  public enum Kind {
    LOOP,
    BRANCH,
    /** A condition that selects or is computed with. */
    TEST,
    READ
  }

  /** Numbers the copies of each place in the order in which they are met. */
  public static final class Numbering {
    private final Map<Site, Integer> copies = new HashMap<>();

    public Site next(Kind kind, Location at) {
      String file = at.file().substring(at.file().lastIndexOf('/') + 1);
      var first = new Site(kind, file, at.line(), at.column(), 0);
      return new Site(kind, file, at.line(), at.column(), copies.merge(first, 1, Integer::sum) - 1);
    }
  }

  public Site firstCopy() {
    return new Site(kind, file, line, column, 0);
  }
}
