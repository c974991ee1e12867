package lidc.frontend.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import lidc.frontend.preprocess.Token;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;

/**
 * Turns the preprocessor's tokens into the parser's. What may stand almost anywhere is taken out
 * here, so that the grammar need not know it: pragmas, {@code __extension__}, inline assembly, and
 * attributes other than {@code packed} and {@code aligned}.
 */
final class TokenAdapter {
  private static final String LARGEST_ALIGNMENT = "16";
  private static final Map<String, String> REFUSED_ATTRIBUTES =
      Map.of(
          "cleanup", "call the function where the variable's scope ends",
          "constructor", "call the function at the start of 'main'",
          "destructor", "call the function at the end of 'main'",
          "vector_size", "use an array and a loop",
          "mode", "use a type of <stdint.h>",
          "alias", "write a function that calls the other one",
          "transparent_union", "pass the union itself",
          "scalar_storage_order", "swap the bytes with '__builtin_bswap32'");

  private final List<Token> source;
  private final Diagnostics diagnostics;
  private final PragmaTable pragmas;
  private final List<CToken> tokens = new ArrayList<>();
  private int depth;

  TokenAdapter(List<Token> source, PragmaTable pragmas, Diagnostics diagnostics) {
    this.source = source;
    this.pragmas = pragmas;
    this.diagnostics = diagnostics;
  }

  List<CToken> adapt(Location end) {
    adaptRange(0, source.size());
    tokens.add(new CToken(CParser.EOF, "", end));
    return tokens;
  }

  private void adaptRange(int from, int to) {
    int next = from;
    while (next < to) {
      next = adaptOne(next);
    }
  }

  /** Returns the index of the first token that was not consumed. */
  private int adaptOne(int index) {
    Token token = source.get(index);
    switch (token.kind()) {
      case IDENTIFIER -> {
        return word(index);
      }
      case NUMBER -> add(CParser.NUMBER, token);
      case CHARACTER -> add(CParser.CHARACTER, token);
      case STRING -> add(CParser.STRING, token);
      case PRAGMA -> pragmas.add(tokens.size(), token);
      case PUNCTUATOR -> punctuator(token);
      case OTHER -> throw stray(token);
    }
    return index + 1;
  }

  private void punctuator(Token token) {
    int type = Keywords.typeOf(token.spelling());
    if (type == CParser.IDENTIFIER) {
      throw stray(token);
    }
    switch (token.spelling()) {
      case "(", "[", "{" -> depth++;
      case ")", "]", "}" -> depth = Math.max(0, depth - 1);
      default -> {}
    }
    if (depth > ScopedParser.NESTING) {
      throw diagnostics.fatal(token.location(), ScopedParser.TOO_DEEP);
    }
    add(type, token);
  }

  private InputRejectedException stray(Token token) {
    String text = token.spelling();
    for (int i = 0; i < text.length(); i++) {
      char character = text.charAt(i);
      if (character == '"' || character == '\'') {
        return diagnostics.fatal(
            token.location(), "missing terminating " + character + " character");
      }
    }
    int code = text.codePointAt(0);
    String shown =
        code > ' ' && code <= '~' ? "'" + text + "'" : String.format(Locale.ROOT, "U+%04X", code);
    return diagnostics.fatal(token.location(), "stray " + shown + " in program");
  }

  private int word(int index) {
    Token token = source.get(index);
    String word = Keywords.standardSpelling(token.spelling());
    switch (word) {
      case "__extension__" -> {}
      case "__attribute__", "__attribute" -> {
        return attributes(index);
      }
      case "asm", "__asm", "__asm__" -> {
        return assembly(index);
      }
      case "_Atomic" ->
          throw refuse(token, "'_Atomic' is not supported; there is one thread, so leave it out");
      case "__label__" ->
          throw refuse(token, "'__label__' is not supported; give each label a name of its own");
      case "__real__", "__imag__" ->
          throw refuse(token, "complex numbers are not supported; use a struct of two floats");
      default -> {
        if (word.equals("else") && spelling(index + 1).equals("if")) {
          tokens.add(new CToken(CParser.ELSE_IF, word, source.get(index + 1).location()));
          return index + 2;
        }
        tokens.add(new CToken(Keywords.typeOf(word), word, token.location()));
      }
    }
    return index + 1;
  }

  private int assembly(int index) {
    int open = index + 1;
    while (Set.of("volatile", "inline", "goto")
        .contains(Keywords.standardSpelling(spelling(open)))) {
      open++;
    }
    Token keyword = source.get(index);
    if (keyword.spelling().equals("asm") && !spelling(open).equals("(")) {
      add(CParser.IDENTIFIER, keyword);
      return index + 1;
    }
    diagnostics.error(keyword.location(), "inline assembly is not supported; write it in C");
    return afterParentheses(open, keyword);
  }

  private int attributes(int index) {
    Token keyword = source.get(index);
    int end = afterParentheses(index + 1, keyword);
    int next = index + 3;
    int last = afterParentheses(index + 2, keyword) - 1;
    while (next < last) {
      Token name = source.get(next++);
      int arguments = next;
      if (spelling(next).equals("(")) {
        next = afterParentheses(next, name);
      }
      attribute(name, arguments, next);
    }
    return end;
  }

  private void attribute(Token token, int from, int to) {
    String name = token.spelling().replace("__", "");
    String advice = REFUSED_ATTRIBUTES.get(name);
    if (advice != null) {
      diagnostics.error(token.location(), "attribute '" + name + "' is not supported; " + advice);
    } else if (name.equals("packed")) {
      add(CParser.PACKED, token);
    } else if (name.equals("aligned")) {
      add(CParser.ALIGNED, token);
      adaptRange(from, to);
      if (from == to) {
        tokens.add(new CToken(Keywords.typeOf("("), "(", token.location()));
        tokens.add(new CToken(CParser.NUMBER, LARGEST_ALIGNMENT, token.location()));
        tokens.add(new CToken(Keywords.typeOf(")"), ")", token.location()));
      }
    }
  }

  private int afterParentheses(int open, Token owner) {
    if (!spelling(open).equals("(")) {
      throw refuse(owner, "expected '(' after '" + owner.spelling() + "'");
    }
    int level = 0;
    for (int i = open; i < source.size(); i++) {
      if (spelling(i).equals("(") && ++level > ScopedParser.NESTING) {
        throw refuse(owner, ScopedParser.TOO_DEEP);
      }
      if (spelling(i).equals(")") && --level == 0) {
        return i + 1;
      }
    }
    throw refuse(owner, "expected ')' to end '" + owner.spelling() + "'");
  }

  private InputRejectedException refuse(Token token, String message) {
    return diagnostics.fatal(token.location(), message);
  }

  private String spelling(int index) {
    return index < source.size() ? source.get(index).spelling() : "";
  }

  private void add(int type, Token token) {
    tokens.add(new CToken(type, token.spelling(), token.location()));
  }
}
