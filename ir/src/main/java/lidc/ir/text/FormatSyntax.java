package lidc.ir.text;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.ir.format.Format;

/** A console's formats: quoted as in C, with a backslash and two hex digits for an awkward byte. */
final class FormatSyntax {
  private static final Pattern AWKWARD = Pattern.compile("[^ -~]|[\\\\\"&]");
  private static final Pattern ESCAPE = Pattern.compile("\\\\(\\p{XDigit}{2})");

  private FormatSyntax() {}

  static String spell(Format format) {
    return Tokens.quote(
        AWKWARD
            .matcher(format.toString())
            .replaceAll(
                match -> "\\\\" + HexFormat.of().toHexDigits((byte) match.group().charAt(0))));
  }

  /** Reads {@code = FORMAT, ...}. */
  static List<Format> formats(Tokens line) {
    var formats = new ArrayList<Format>();
    line.expect("=");
    do {
      String text = ESCAPE.matcher(line.text()).replaceAll(match -> unescaped(match.group(1)));
      formats.add(
          Format.parse(text)
              .orElseThrow(() -> line.rejectLast("expected a format with at most one conversion")));
    } while (line.accept(","));
    return formats;
  }

  private static String unescaped(String digits) {
    return Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(digits)));
  }
}
