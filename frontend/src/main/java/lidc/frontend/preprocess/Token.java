package lidc.frontend.preprocess;

import java.util.List;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Location;

/**
 * A token that has left the preprocessor.
 *
 * <p>In the spelling of a {@code STRING} or a {@code CHARACTER}, each char is one byte of the file
 * (0 to 255), so {@code ISO_8859_1} gives the bytes that gcc would see. Prefix, quotes and escape
 * sequences are as written. A digraph is spelled as the punctuator that it stands for.
 *
 * @param location a token of a macro's body stands at the macro's use, an argument where it is
 * @param spaced whether white space came before it
 * @param words the tokens after {@code #pragma}, for a {@code PRAGMA}; empty otherwise
 */
public record Token(
    Kind kind, String spelling, Location location, boolean spaced, List<Token> words) {

  /** The classes of preprocessing tokens. */
  public enum Kind {
    /** Also a keyword. */
    IDENTIFIER,
    /** A preprocessing number, not yet checked: {@code 10u}, {@code 1e-3f}, {@code 0x}. */
    NUMBER,
    CHARACTER,
    STRING,
    PUNCTUATOR,
    /** A whole {@code #pragma} or {@code _Pragma}, spelled as the text after that word. */
    PRAGMA,
    /** A character that belongs to no token, or a literal that its line does not close. */
    OTHER
  }

  public Token(Kind kind, String spelling, Location location, boolean spaced) {
    this(kind, spelling, location, spaced, List.of());
  }

  boolean is(String punctuator) {
    return kind == Kind.PUNCTUATOR && Lexer.withoutDigraph(spelling).equals(punctuator);
  }

  boolean isName(String name) {
    return kind == Kind.IDENTIFIER && spelling.equals(name);
  }

  boolean isLiteral() {
    return kind == Kind.STRING || kind == Kind.CHARACTER;
  }

  /** The spelling with one char for each byte. */
  String bytes() {
    return isLiteral() ? spelling : TextFile.encode(spelling);
  }

  Token placed(Location at, boolean afterSpace) {
    return new Token(kind, spelling, at, afterSpace, words);
  }
}
