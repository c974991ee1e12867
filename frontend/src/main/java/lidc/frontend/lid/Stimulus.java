package lidc.frontend.lid;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.system.StreamPort;

/**
 * Reads a file of integers, parted by blanks, line ends, commas or semicolons. It may have
 * comments, quotes around numbers, and headings above the first number. What could be read in two
 * ways is rejected.
 */
final class Stimulus {
  /** What a spreadsheet writes for a failed formula, such as #N/A, is no comment. */
  private static final Pattern COMMENT = Pattern.compile("(#(?!N/A|[A-Z/0]++[!?])|//).*");

  private static final Pattern FIELD =
      Pattern.compile("\"[^\"]*\"|[^\\p{IsWhite_Space},;\"\\uFEFF]+");
  private static final Pattern NUMBER =
      Pattern.compile(
          "([-+\\u2212]?)(?:(0[xX]\\p{XDigit}{1,64}|0[bB][01]{1,64})|(\\d{1,64}(?:\\.\\d{1,64})?(?:[eE][-+]?\\d{1,2})?))");
  private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2}\\.000");
  private static final Pattern WORD = Pattern.compile("(?!\\p{XDigit}+$)[\\p{L}_].*");
  private static final Pattern COLUMNS = Pattern.compile("[^\\s,;][ ]*[,;\t][\\s,;]*[^\\s,;]");
  private static final Pattern GROUPED = Pattern.compile("[-+]?\\d+,\\d+");

  private record Field(String text, Location location) {}

  private final StreamPort port;
  private final Diagnostics diagnostics;

  Stimulus(StreamPort port, Diagnostics diagnostics) {
    this.port = port;
    this.diagnostics = diagnostics;
  }

  List<Long> read(TextFile file, Location request) {
    List<Long> values = new ArrayList<>();
    List<String> lines = file.lines();
    Location heading = Location.NONE;
    for (int i = 0; i < lines.size(); i++) {
      List<Field> fields = fields(file.name(), i + 1, lines.get(i));
      if (fields.isEmpty()) {
        continue;
      }
      if (values.isEmpty() && isHeading(fields.get(0).text())) {
        heading = fields.get(0).location();
        if (!fields.get(0).text().equalsIgnoreCase(port.name())) {
          diagnostics.warning(
              heading, "this line is skipped as a heading; start it with '#' if it is one");
        }
        continue;
      }
      if (values.isEmpty() && fields.size() > 1 && COLUMNS.matcher(heading.text()).find()) {
        throw diagnostics.fatal(
            heading, "this table has several columns; give each port a file with one");
      }
      checkIsNoGroupedNumber(fields);
      fields.forEach(field -> values.add(token(field)));
    }
    if (values.isEmpty()) {
      throw diagnostics.fatal(request, "there are no numbers in '" + file.name() + "'");
    }
    return List.copyOf(values);
  }

  /** A word that is hexadecimal digits alone may be a number without its 0x. */
  private boolean isHeading(String first) {
    return first.equalsIgnoreCase(port.name()) || WORD.matcher(first).matches();
  }

  private void checkIsNoGroupedNumber(List<Field> fields) {
    Location start = fields.get(0).location();
    String line = COMMENT.matcher(start.text()).replaceFirst("").strip();
    if (GROUPED.matcher(line).matches()) {
      throw diagnostics.fatal(
          start,
          "'" + line + "' may be one number or two; drop the comma, or put a blank after it");
    }
  }

  private static List<Field> fields(String file, int number, String line) {
    return FIELD
        .matcher(COMMENT.matcher(line).replaceFirst(""))
        .results()
        .map(
            it ->
                new Field(
                    it.group().replace("\"", "").strip(),
                    new Location(file, number, it.start() + 1, line)))
        .filter(field -> !field.text().isEmpty())
        .toList();
  }

  private long token(Field field) {
    BigInteger value =
        integer(field.text())
            .orElseThrow(
                () ->
                    diagnostics.fatal(
                        field.location(),
                        "'" + field.text() + "' is not an integer such as 12, -3 or 0x1f"));
    if (!Value.fits(value, port.width())) {
      throw diagnostics.fatal(
          field.location(), field.text() + " does not fit in " + port.width() + " bits");
    }
    return Value.bits(value, port.width());
  }

  /** Also reads 4.0 and 1.2e3, but not 1.000, which may be a thousand. */
  private static Optional<BigInteger> integer(String text) {
    Matcher parts = NUMBER.matcher(text);
    if (!parts.matches()
        || (parts.group(3) != null && THOUSANDS.matcher(parts.group(3)).matches())) {
      return Optional.empty();
    }
    BigDecimal size =
        parts.group(2) != null
            ? new BigDecimal(Value.parse(parts.group(2)).number().getNumerator())
            : new BigDecimal(parts.group(3));
    BigDecimal value =
        parts.group(1).isEmpty() || parts.group(1).equals("+") ? size : size.negate();
    return value.stripTrailingZeros().scale() > 0
        ? Optional.empty()
        : Optional.of(value.toBigInteger());
  }
}
