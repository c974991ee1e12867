package lidc.frontend.lid;

import java.util.ArrayList;
import java.math.BigInteger;
import lidc.ir.source.Diagnostics;
import java.util.List;
import lidc.ir.source.Location;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.frontend.text.TextFile;

/**
 * Reads a file of integers, parted by blanks, line ends, commas or semicolons. It may have comments,
 * quotes around numbers, and one heading.
 */
final class Stimulus {
  private static final Pattern COMMENT = Pattern.compile("(#|//).*");
  private static final Pattern FIELD = Pattern.compile("\"[^\"]*\"|[^\\p{IsWhite_Space},;\"\\uFEFF]+");
  private static final Pattern INTEGER =
      Pattern.compile("([-+\u2212]?)(0[xX]\\p{XDigit}{1,64}|0[bB][01]{1,64}|\\d{1,64})(?:\\.0{1,2})?");
  private static final Pattern HEADING = Pattern.compile("[\\s\"]*[\\p{L}_].*");

  private Stimulus() {}

  static List<Long> read(TextFile file, int width, Location request, Diagnostics diagnostics) {
    List<Long> values = new ArrayList<>();
    List<String> lines = file.lines();
    boolean isFirst = true;
    for (int i = 0; i < lines.size(); i++) {
      String line = COMMENT.matcher(lines.get(i)).replaceFirst("");
      Matcher field = FIELD.matcher(line);
      boolean isHeading = isFirst && HEADING.matcher(line).matches();
      while (!isHeading && field.find()) {
        String text = field.group().replace("\"", "").strip();
        if (!text.isEmpty()) {
          values.add(token(text, width, new Location(file.name(), i + 1, field.start() + 1, lines.get(i)), diagnostics));
        }
      }
      isFirst &= !isHeading && values.isEmpty();
    }
    if (values.isEmpty()) {
      throw diagnostics.fatal(request, "there are no numbers in '" + file.name() + "'");
    }
    return List.copyOf(values);
  }

  private static long token(String text, int width, Location location, Diagnostics diagnostics) {
    Matcher integer = INTEGER.matcher(text);
    if (!integer.matches()) {
      throw diagnostics.fatal(location, "'" + text + "' is not an integer such as 12, -3 or 0x1f");
    }
    BigInteger magnitude = Value.parse(integer.group(2)).number().getNumerator();
    BigInteger value = integer.group(1).isEmpty() || integer.group(1).equals("+") ? magnitude : magnitude.negate();
    if (!Value.fits(value, width)) {
      throw diagnostics.fatal(location, text + " does not fit in " + width + " bits");
    }
    return Value.bits(value, width);
  }
}
