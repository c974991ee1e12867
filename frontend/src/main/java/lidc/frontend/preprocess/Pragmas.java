package lidc.frontend.preprocess;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import lidc.frontend.preprocess.Token.Kind;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;

/** Obeys the pragmas that belong to the preprocessor, and makes one token of each other one. */
final class Pragmas {
  /** The namespace and the directive, as in {@code HLS unroll}. */
  private static final int LEADING_WORDS = 2;

  private final MacroTable macros;
  private final Expander expander;
  private final Limits limits;
  private final Diagnostics diagnostics;
  private final Runnable markOnce;

  Pragmas(
      MacroTable macros,
      Expander expander,
      Limits limits,
      Diagnostics diagnostics,
      Runnable markOnce) {
    this.macros = macros;
    this.expander = expander;
    this.limits = limits;
    this.diagnostics = diagnostics;
    this.markOnce = markOnce;
  }

  /** Reads the operand of a {@code _Pragma} from the expander, and obeys it. */
  List<Token> operator(Token keyword) {
    Location at = keyword.location();
    List<Token> operand =
        Stream.generate(expander::next).limit(3).filter(Objects::nonNull).toList();
    String text = Spellings.parenthesizedString(operand);
    if (text == null) {
      throw diagnostics.fatal(at, "_Pragma takes one string literal in parentheses");
    }
    List<Token> words = new Lexer(at.file(), text, limits, diagnostics).nextLine();
    return obey(at, words.stream().map(word -> word.placed(at, word.spaced())).toList());
  }

  /** Returns the token that the compiler is to see, if any. */
  List<Token> obey(Location at, List<Token> words) {
    if (words.isEmpty()) {
      return List.of();
    }
    String first = words.get(0).spelling();
    switch (first) {
      case "once" -> markOnce.run();
      case "push_macro" -> withMacroName(words, macros::push);
      case "pop_macro" -> withMacroName(words, macros::pop);
      default -> {
        boolean hardware = first.equalsIgnoreCase("HLS") || first.equalsIgnoreCase("lidc");
        String hint = hardware ? "" : Spelling.hint(first, List.of("HLS", "lidc"));
        if (!hint.isEmpty()) {
          diagnostics.warning(at, "'#pragma " + first + "' is ignored" + hint);
        }
        List<Token> all = hardware ? withOptionsExpanded(words) : List.copyOf(words);
        return List.of(new Token(Kind.PRAGMA, TextFile.decode(Spellings.join(all)), at, true, all));
      }
    }
    return List.of();
  }

  private void withMacroName(List<Token> words, Consumer<String> action) {
    String name = Spellings.parenthesizedString(words.subList(1, words.size()));
    if (name == null) {
      Token pragma = words.get(0);
      diagnostics.error(pragma.location(), "expected (\"NAME\") after " + pragma.spelling());
    } else {
      action.accept(TextFile.decode(name));
    }
  }

  /** Keys are left alone, so that {@code II=II} works where {@code II} is a macro. */
  private List<Token> withOptionsExpanded(List<Token> words) {
    var pieces = new ArrayList<Piece>();
    for (int i = 0; i < words.size(); i++) {
      boolean key = i + 1 < words.size() && words.get(i + 1).is("=");
      pieces.add(new Piece(words.get(i), i < LEADING_WORDS || key));
    }
    return expander.over(pieces).rest().stream().map(Piece::token).toList();
  }
}
