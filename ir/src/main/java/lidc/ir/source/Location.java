package lidc.ir.source;

/**
 * A place in the user's input. Lines and columns count from 1, and 0 means not known.
 *
 * @param text the whole source line, for the excerpt under a message; empty if there is none
 */
public record Location(String file, int line, int column, String text) {
  public static final Location NONE = new Location("", 0, 0, "");

  /** A whole file, for a fault that belongs to no line of it. */
  public static Location ofFile(String file) {
    return new Location(file, 0, 0, "");
  }

  public boolean isKnown() {
    return line > 0;
  }

  @Override
  public String toString() {
    if (!isKnown()) {
      return file.isEmpty() ? "lidc" : file;
    }
    return file + ":" + line + ":" + Math.max(column, 1);
  }
}
