package lidc.frontend.preprocess;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.frontend.preprocess.Token.Kind;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/** Cuts one file into preprocessing tokens, a logical line at a time. Digraphs stay as written. */
final class Lexer {
  private static final Set<String> PUNCTUATORS =
      Set.of(
          ("[ ] ( ) { } . -> ++ -- & * + - ~ ! / % << >> < > <= >= == != ^ | && || ? : ; ... = *= /="
                  + " %= += -= <<= >>= &= ^= |= , # ## <: :> <% %> %: %:%:")
              .split(" "));
  private static final int LONGEST_PUNCTUATOR = 4;
  private static final Pattern UNIVERSAL = Pattern.compile("\\\\(u\\p{XDigit}{4}|U\\p{XDigit}{8})");

  private final SplicedText source;
  private final String text;
  private final Limits limits;
  private final Diagnostics diagnostics;
  private final Map<String, String> spellings = new HashMap<>();
  private int position;

  Lexer(String name, String bytes, Limits limits, Diagnostics diagnostics) {
    this.source = new SplicedText(name, bytes);
    this.text = source.bytes();
    this.limits = limits;
    this.diagnostics = diagnostics;
  }

  static String withoutDigraph(String punctuator) {
    return switch (punctuator) {
      case "<:" -> "[";
      case ":>" -> "]";
      case "<%" -> "{";
      case "%>" -> "}";
      case "%:" -> "#";
      case "%:%:" -> "##";
      default -> punctuator;
    };
  }

  /** The kind of token that {@code bytes} spell, or {@code OTHER} if they are not just one. */
  static Kind kindOf(String bytes) {
    Match match = match(bytes, 0);
    return match.end() == bytes.length() ? match.kind() : Kind.OTHER;
  }

  /** Whether {@code right} must be kept from touching {@code left} when both are printed. */
  static boolean wouldJoin(String left, String right) {
    return match(left + right, 0).end() != left.length()
        || (left.equals("/") && (right.startsWith("/") || right.startsWith("*")))
        || (left.equals(".") && right.startsWith("."));
  }

  static Token token(Kind kind, String bytes, Location at, boolean spaced) {
    boolean literal = kind == Kind.STRING || kind == Kind.CHARACTER;
    String spelling = literal ? bytes : TextFile.decode(bytes);
    if (kind == Kind.IDENTIFIER && spelling.indexOf('\\') >= 0) {
      spelling = UNIVERSAL.matcher(spelling).replaceAll(name -> Character.toString(codeOf(name)));
    }
    return new Token(kind, spelling, at, spaced);
  }

  boolean atEnd() {
    return position >= text.length();
  }

  Location end() {
    return source.locate(Math.max(text.length() - 1, 0));
  }

  /** Makes the next line be line {@code number} of {@code file}. */
  void renumber(int number, String file) {
    source.renumber(position, number, file);
  }

  List<Token> nextLine() {
    var tokens = new ArrayList<Token>();
    while (true) {
      boolean spaced = skipBlanks() || tokens.isEmpty();
      if (atEnd() || text.charAt(position) == '\n') {
        position = Math.min(position + 1, text.length());
        return tokens;
      }
      Match match = match(text, position);
      String bytes = spellings.computeIfAbsent(text.substring(position, match.end()), s -> s);
      Token token = token(match.kind(), bytes, source.locate(position), spaced);
      limits.count(token, token.location());
      tokens.add(token);
      position = match.end();
    }
  }

  private boolean skipBlanks() {
    int from = position;
    while (!atEnd()) {
      char c = text.charAt(position);
      if (c == ' ' || c == '\t' || c == '\f' || c == '\013') {
        position++;
      } else if (text.startsWith("//", position)) {
        int end = text.indexOf('\n', position);
        position = end < 0 ? text.length() : end;
      } else if (text.startsWith("/*", position)) {
        int end = text.indexOf("*/", position + 2);
        if (end < 0) {
          throw diagnostics.fatal(source.locate(position), "unterminated comment");
        }
        position = end + 2;
      } else {
        break;
      }
    }
    return position > from;
  }

  private record Match(Kind kind, int end) {}

  private static Match match(String text, int from) {
    char first = text.charAt(from);
    if (isDigit(first) || (first == '.' && isDigit(at(text, from + 1)))) {
      return new Match(Kind.NUMBER, endOfNumber(text, from));
    }
    int quote = from + prefixLength(text, from);
    if (at(text, quote) == '"' || at(text, quote) == '\'') {
      return literal(text, quote);
    }
    int end = from;
    for (int size = letterSize(text, end); size > 0; size = letterSize(text, end)) {
      end += size;
    }
    if (end > from) {
      return new Match(Kind.IDENTIFIER, end);
    }
    for (end = Math.min(from + LONGEST_PUNCTUATOR, text.length()); end > from; end--) {
      if (!isLetter(text.charAt(end - 1)) && PUNCTUATORS.contains(text.substring(from, end))) {
        return new Match(Kind.PUNCTUATOR, end);
      }
    }
    return new Match(Kind.OTHER, endOfCharacter(text, from));
  }

  private static int prefixLength(String text, int from) {
    if (text.startsWith("u8\"", from)) {
      return 2;
    }
    return "LuU".indexOf(text.charAt(from)) >= 0 ? 1 : 0;
  }

  private static Match literal(String text, int open) {
    char quote = text.charAt(open);
    int i = open + 1;
    while (at(text, i) != '\n') {
      char c = text.charAt(i++);
      if (c == quote) {
        return new Match(quote == '"' ? Kind.STRING : Kind.CHARACTER, i);
      }
      if (c == '\\' && at(text, i) != '\n') {
        i++;
      }
    }
    return new Match(Kind.OTHER, i);
  }

  private static int endOfNumber(String text, int from) {
    int end = from + 1;
    while (true) {
      char c = at(text, end);
      boolean sign = (c == '+' || c == '-') && "eEpP".indexOf(text.charAt(end - 1)) >= 0;
      if (!sign && c != '.' && !isLetter(c)) {
        return end;
      }
      end++;
    }
  }

  /** How many bytes the identifier character at {@code from} takes; 0 if there is none. */
  private static int letterSize(String text, int from) {
    char c = at(text, from);
    if (c == '\\') {
      Matcher name = UNIVERSAL.matcher(text).region(from, text.length());
      return name.lookingAt() && codeOf(name) >= 0x80 && Character.isLetterOrDigit(codeOf(name))
          ? name.end() - from
          : 0;
    }
    if (c < 0x80) {
      return isLetter(c) ? 1 : 0;
    }
    String bytes = text.substring(from, endOfCharacter(text, from));
    String decoded = TextFile.decode(bytes);
    return !decoded.equals(bytes) && Character.isLetterOrDigit(decoded.codePointAt(0))
        ? bytes.length()
        : 0;
  }

  private static int codeOf(MatchResult universalName) {
    return Integer.parseUnsignedInt(universalName.group().substring(2), 16);
  }

  private static int endOfCharacter(String text, int from) {
    int end = from + 1;
    while (text.charAt(from) >= 0xc0 && end < from + 4 && (at(text, end) & 0xc0) == 0x80) {
      end++;
    }
    return end;
  }

  private static char at(String text, int index) {
    return index < text.length() ? text.charAt(index) : '\n';
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '$' || isDigit(c);
  }
}
