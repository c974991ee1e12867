package lidc.frontend.lid;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Cuts Verilog into tokens, well enough to read module headers. Comments and attributes vanish,
 * conditionals are obeyed, and macros without arguments are replaced.
 */
final class VerilogTokens {
  private static final int LONGEST_MACRO = 256;
  private static final Pattern TOKEN =
      Pattern.compile(
          "//[^\n]*|/\\*.*?\\*/|\\(\\*(?!\\s*\\)).*?\\*\\)|\"(?:[^\"\\\\\n]++|\\\\.)*+\""
              + "|(?:\\d[\\d_]*+\\s*+)?'[sS]?[bodhBODH]\\s*\\w+|[`\\w$][\\w$]*|\\\\\\S+"
              + "|<<|>>|[<>=!]=|&&|\\|\\||\\S",
          Pattern.DOTALL);

  record Token(String text, int line) {}

  /** An open conditional. */
  private record Arm(boolean isLive, boolean isSettled) {}

  private final Map<String, List<String>> macros = new HashMap<>();
  private final Deque<Arm> arms = new ArrayDeque<>();

  /** The tokens of the next file, which sees the macros of those before it. */
  List<Token> of(String text) {
    Deque<Token> input = cut(text);
    List<Token> output = new ArrayList<>();
    while (!input.isEmpty()) {
      Token token = input.remove();
      switch (token.text()) {
        case "`ifdef", "`ifndef" -> {
          boolean holds = macros.containsKey(macroName(input)) == token.text().equals("`ifdef");
          arms.push(new Arm(isLive() && holds, !isLive() || holds));
        }
        case "`elsif" -> nextArm(macros.containsKey(macroName(input)));
        case "`else" -> nextArm(true);
        case "`endif" -> arms.poll();
        case "`undef" -> macros.remove(isLive() ? macroName(input) : "");
        case "`define" -> define(input, token.line());
        default -> {
          if (isLive()) {
            expand(token).forEach(word -> output.add(new Token(word, token.line())));
          }
        }
      }
    }
    return output;
  }

  private void define(Deque<Token> input, int line) {
    String name = macroName(input);
    List<String> words = new ArrayList<>();
    while (!input.isEmpty() && input.element().line() == line) {
      words.addAll(expand(input.remove()));
    }
    if (isLive() && words.size() <= LONGEST_MACRO) {
      macros.put(name, words);
    }
  }

  private List<String> expand(Token token) {
    return macros.getOrDefault(token.text(), List.of(token.text()));
  }

  private void nextArm(boolean holds) {
    Arm last = arms.poll();
    if (last != null) {
      arms.push(new Arm(holds && !last.isSettled(), holds || last.isSettled()));
    }
  }

  private boolean isLive() {
    return arms.isEmpty() || arms.element().isLive();
  }

  private static String macroName(Deque<Token> input) {
    return input.isEmpty() ? "" : "`" + input.remove().text();
  }

  private static Deque<Token> cut(String text) {
    Deque<Token> tokens = new ArrayDeque<>();
    int line = 1;
    int counted = 0;
    for (Matcher match = TOKEN.matcher(text); match.find(); ) {
      for (; counted < match.start(); counted++) {
        line += text.charAt(counted) == '\n' ? 1 : 0;
      }
      String word = match.group();
      if (!word.startsWith("//") && !word.startsWith("/*") && !word.startsWith("(*")) {
        tokens.add(new Token(word, line));
      }
    }
    return tokens;
  }
}
