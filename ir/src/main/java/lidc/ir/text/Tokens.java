package lidc.ir.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;

/** The tokens of one line of text, and a position among them. Every fault is located. */
final class Tokens {
  private static final Pattern TOKEN =
      Pattern.compile(
          "//.*|\"[^\"]*\"|->|-?\\d[\\w.]*(?:(?<=[eE])[-+]\\d+)?|[%@$]?[\\p{L}\\p{N}_.']+|\\S");

  private final String file;
  private final int line;
  private final String text;
  private final Diagnostics diagnostics;
  private final List<String> tokens = new ArrayList<>();
  private final List<Integer> columns = new ArrayList<>();
  private int position;

  Tokens(String file, int line, String text, Diagnostics diagnostics) {
    this.file = file;
    this.line = line;
    this.text = text;
    this.diagnostics = diagnostics;
    Matcher matcher = TOKEN.matcher(text);
    while (matcher.find() && !matcher.group().startsWith("//")) {
      tokens.add(matcher.group());
      columns.add(matcher.start() + 1);
    }
  }

  static String quote(String text) {
    return '"' + text.replace("&", "&amp;").replace("\"", "&quot;") + '"';
  }

  boolean atEnd() {
    return position == tokens.size();
  }

  /** The token that far ahead, or "" past the end of the line. */
  String peek(int ahead) {
    return position + ahead < tokens.size() ? tokens.get(position + ahead) : "";
  }

  String next(String wanted) {
    if (atEnd()) {
      throw expected(wanted);
    }
    return tokens.get(position++);
  }

  boolean accept(String token) {
    boolean found = peek(0).equals(token);
    if (found) {
      position++;
    }
    return found;
  }

  void expect(String token) {
    if (!accept(token)) {
      throw expected("'" + token + "'");
    }
  }

  void expectEnd() {
    if (!atEnd()) {
      throw expected("the end of the line");
    }
  }

  /** A name that starts with {@code sigil}, without it. */
  String name(String sigil) {
    if (!peek(0).startsWith(sigil) || peek(0).equals(sigil)) {
      throw expected("a name that starts with '" + sigil + "'");
    }
    return next("a name").substring(1);
  }

  /** A bare word, or the contents of a quoted string. */
  String text() {
    String token = next("a word");
    return token.length() > 1 && token.startsWith("\"")
        ? token.substring(1, token.length() - 1).replace("&quot;", "\"").replace("&amp;", "&")
        : token;
  }

  long number() {
    String token = next("a number");
    try {
      return parseInteger(token);
    } catch (NumberFormatException e) {
      throw rejectLast("expected a number, not '" + token + "'");
    }
  }

  static long parseInteger(String token) {
    if (token.startsWith("0x")) {
      return Long.parseUnsignedLong(token.substring(2), 16);
    }
    return token.startsWith("-") ? Long.parseLong(token) : Long.parseUnsignedLong(token);
  }

  /** The constant whose name, in lower case, comes next. */
  <E extends Enum<E>> E keyword(Class<E> kind, String wanted) {
    for (E constant : kind.getEnumConstants()) {
      if (accept(spell(constant))) {
        return constant;
      }
    }
    throw expected(wanted);
  }

  static String spell(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  Location location() {
    return locationOf(position);
  }

  InputRejectedException expected(String wanted) {
    return reject(location(), "expected " + wanted + (atEnd() ? "" : ", not '" + peek(0) + "'"));
  }

  InputRejectedException rejectLast(String message) {
    return reject(locationOf(Math.max(position - 1, 0)), message);
  }

  InputRejectedException reject(Location location, String message) {
    return diagnostics.fatal(location, message);
  }

  private Location locationOf(int index) {
    return new Location(
        file, line, index < columns.size() ? columns.get(index) : text.length() + 1, text);
  }
}
