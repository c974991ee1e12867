package lidc.ir.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a circuit prints in one step: a word in at most one conversion, between literal texts. Three
 * letters that C does not have take the word as an {@code int}: {@link #WIDTH} and {@link
 * #PRECISION} keep it for each later {@code *}, and {@link #SPACES} prints that many.
 */
public record Format(String before, @Nullable Conversion conversion, String after) {
  public static final char WIDTH = 'W';
  public static final char PRECISION = 'P';
  public static final char SPACES = 'B';

  /** The letters of C that a circuit prints in one step. */
  public static final String VALUE_LETTERS = "diouxXcfFeEgG";

  private static final Pattern CONVERSION =
      Pattern.compile("%" + Conversion.MODIFIERS + "(?<letter>.|$)", Pattern.DOTALL);

  public static Format literal(String text) {
    return new Format(text, null, "");
  }

  /**
   * Splits a format string of C into its conversions, each with the text before it, and then the
   * text that is left. Any character counts as a letter; where the string ends first, NUL does.
   */
  public static List<Format> split(String text) {
    var parts = new ArrayList<Format>();
    var literal = new StringBuilder();
    int copied = 0;
    for (Matcher match = CONVERSION.matcher(text); match.find(); copied = match.end()) {
      literal.append(text, copied, match.start());
      String letter = match.group("letter");
      if (letter.equals("%")) {
        literal.append('%');
      } else {
        Conversion conversion = letter.isEmpty() ? Conversion.of('\0') : Conversion.of(match);
        parts.add(new Format(literal.toString(), conversion, ""));
        literal.setLength(0);
      }
    }
    parts.add(literal(literal.append(text, copied, text.length()).toString()));
    return parts;
  }

  /** Reads what {@link #toString} gives. */
  public static Optional<Format> parse(String text) {
    List<Format> parts = split(text);
    Format first = parts.get(0);
    if (first.conversion == null) {
      return Optional.of(first);
    }
    String letters = VALUE_LETTERS + WIDTH + PRECISION + SPACES;
    return parts.size() == 2 && letters.indexOf(first.conversion.letter()) >= 0
        ? Optional.of(first.followedBy(parts.get(1).before))
        : Optional.empty();
  }

  public Format followedBy(String text) {
    return conversion == null
        ? literal(before + text)
        : new Format(before, conversion, after + text);
  }

  @Override
  public String toString() {
    return before.replace("%", "%%") + Objects.toString(conversion, "") + after.replace("%", "%%");
  }
}
