package lidc.frontend.preprocess;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import lidc.frontend.preprocess.Token.Kind;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Location;

/** Prints tokens as C, each on its own source line, with line markers where lines jump. */
final class TokenPrinter {
  private static final int MOST_BLANK_LINES = 8;
  private static final int DEEPEST_INDENT = 80;

  private final StringBuilder text = new StringBuilder();
  private String file = "";
  private int line;

  /** The last token on the current line; empty at its start. */
  private String previous = "";

  private TokenPrinter() {}

  static byte[] print(List<Token> tokens) {
    var printer = new TokenPrinter();
    tokens.forEach(printer::append);
    printer.endLine();
    return printer.text.toString().getBytes(ISO_8859_1);
  }

  private void append(Token token) {
    boolean pragma = token.kind() == Kind.PRAGMA;
    Location at = token.location();
    if (pragma || at.line() != line || !at.file().equals(file)) {
      endLine();
      moveTo(at);
    }
    String bytes = pragma ? "#pragma " + Spellings.join(token.words()) : token.bytes();
    if (previous.isEmpty()) {
      text.append(" ".repeat(pragma ? 0 : Math.min(at.column() - 1, DEEPEST_INDENT)));
    } else if (token.spaced() || Lexer.wouldJoin(previous, bytes)) {
      text.append(' ');
    }
    text.append(bytes);
    previous = bytes;
    if (pragma) {
      endLine();
    }
  }

  private void endLine() {
    if (!previous.isEmpty()) {
      text.append('\n');
      line++;
      previous = "";
    }
  }

  private void moveTo(Location at) {
    long gap = (long) at.line() - line;
    if (at.file().equals(file) && gap >= 0 && gap <= MOST_BLANK_LINES) {
      text.append("\n".repeat((int) gap));
    } else {
      text.append("# " + at.line() + " " + Spellings.quote(TextFile.encode(at.file())) + "\n");
    }
    file = at.file();
    line = at.line();
  }
}
