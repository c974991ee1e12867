package lidc.ir.format;

import java.util.List;

/** What a simulated circuit has printed, and nobody has taken yet. */
public final class Printout {
  private final StringBuilder text = new StringBuilder();
  private int width;
  private int precision;

  /** Prints a word in one of the formats; an index past their end prints nothing. */
  public void print(List<Format> formats, long index, long word) {
    if (index >= formats.size()) {
      return;
    }
    Format format = formats.get((int) index);
    text.append(format.before());
    Conversion conversion = format.conversion();
    if (conversion != null) {
      switch (conversion.letter()) {
        case Format.WIDTH -> width = bounded(word);
        case Format.PRECISION -> precision = bounded(word);
        case Format.SPACES -> text.append(" ".repeat(Math.max(bounded(word), 0)));
        default -> text.append(conversion.given(() -> width, () -> precision).show(word));
      }
    }
    text.append(format.after());
  }

  public String take() {
    String taken = text.toString();
    text.setLength(0);
    return taken;
  }

  /** The reference refuses a wider field, so only a wrong circuit asks for one. */
  private static int bounded(long word) {
    return Math.max(-Conversion.WIDEST_FIELD, Math.min((int) word, Conversion.WIDEST_FIELD));
  }
}
