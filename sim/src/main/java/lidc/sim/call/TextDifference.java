package lidc.sim.call;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;

/**
 * Where two printed texts first differ, with a stretch of each around that place.
 *
 * @param place such as "line 2, column 7"
 */
public record TextDifference(String place, String expected, String got) {
  private static final int CONTEXT = 24;

  /** Compares texts that have one char for each byte. */
  public static Optional<TextDifference> between(String expected, String got) {
    if (expected.equals(got)) {
      return Optional.empty();
    }
    int at = Arrays.mismatch(expected.toCharArray(), got.toCharArray());
    int lineStart = expected.lastIndexOf('\n', at - 1) + 1;
    long line = 1 + expected.chars().limit(at).filter(character -> character == '\n').count();
    int from = Math.max(lineStart, at - CONTEXT);
    return Optional.of(
        new TextDifference(
            "line " + line + ", column " + (at - lineStart + 1),
            excerpt(expected, from, at + CONTEXT),
            excerpt(got, from, at + CONTEXT)));
  }

  private static String excerpt(String text, int from, int limit) {
    var shown = new StringBuilder("\"");
    for (int i = from; i < Math.min(limit, text.length()); i++) {
      char character = text.charAt(i);
      if (character == '\n') {
        return shown + "\\n\"";
      }
      boolean plain = character >= ' ' && character <= '~' && character != '"' && character != '\\';
      shown.append(plain ? character : "\\x" + HexFormat.of().toHexDigits((byte) character));
    }
    return shown + "\"";
  }
}
