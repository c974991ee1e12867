package lidc.frontend.lid;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.frontend.lid.VerilogTokens.Token;
import lidc.ir.source.Location;
import lidc.ir.system.VerilogModule;

/**
 * Finds the modules of Verilog files, with ports in the ANSI style or the old one. It rejects
 * nothing.
 */
final class HeaderScanner {
  private static final Set<String> DECLARING =
      Set.of("input", "output", "inout", "parameter", "localparam");
  private static final Set<String> PLAIN =
      Set.of("wire", "reg", "logic", "bit", "var", "tri", "signed", "unsigned");
  private static final List<List<String>> ONE_BIT = List.of(List.of("0"), List.of("0"));

  private final String file;
  private final List<String> lines;
  private final List<Token> tokens;
  private int next;

  private HeaderScanner(VerilogModule.Source source, VerilogTokens lexer) {
    file = source.path().toString();
    lines = source.text().lines().toList();
    tokens = lexer.of(source.text());
  }

  static Map<String, ModuleHeader> scan(List<VerilogModule.Source> sources) {
    var lexer = new VerilogTokens();
    Map<String, ModuleHeader> modules = new LinkedHashMap<>();
    sources.forEach(source -> new HeaderScanner(source, lexer).modules(modules));
    return modules;
  }

  private void modules(Map<String, ModuleHeader> modules) {
    while (next + 1 < tokens.size()) {
      String word = tokens.get(next++).text();
      if (word.equals("module") || word.equals("macromodule")) {
        Token name = tokens.get(next++);
        modules.putIfAbsent(name.text(), module(name));
      }
    }
  }

  private ModuleHeader module(Token name) {
    var header = new ModuleHeader(location(name), new LinkedHashMap<>(), new LinkedHashMap<>());
    if (accept("#") && accept("(")) {
      declaration("parameter", header);
    }
    while (next < tokens.size() && !sees("endmodule")) {
      String word = tokens.get(next++).text();
      if (DECLARING.contains(word)) {
        declaration(word, header);
      } else if (word.equals("function") || word.equals("task")) {
        while (next < tokens.size() && !sees("end" + word)) {
          next++;
        }
      }
    }
    return header;
  }

  /** Reads the names that follow one keyword. */
  private void declaration(String keyword, ModuleHeader header) {
    List<List<String>> bounds = ONE_BIT;
    do {
      List<Token> entry = entry();
      List<String> words = entry.stream().map(Token::text).toList();
      int end = words.contains("=") ? words.indexOf("=") : words.size();
      int name = nameIn(words.subList(0, end));
      if (name < 0) {
        return;
      }
      if (keyword.contains("param")) {
        List<String> value = words.subList(Math.min(end + 1, words.size()), words.size());
        header
            .parameters()
            .putIfAbsent(
                words.get(name), new ModuleHeader.Constant(value, keyword.equals("localparam")));
      } else {
        bounds = name == 0 ? bounds : bounds(words.subList(0, name));
        var pin =
            new ModuleHeader.Pin(
                keyword, name + 1 == end ? bounds : List.of(), location(entry.get(name)));
        header.pins().put(words.get(name), pin);
      }
    } while (accept(","));
  }

  /** The tokens up to the next comma, keyword or end of a list. */
  private List<Token> entry() {
    int first = next;
    for (int depth = 0; next < tokens.size(); next++) {
      String word = tokens.get(next).text();
      depth += nesting(word);
      if (depth < 0
          || (depth == 0 && word.equals(","))
          || word.equals(";")
          || DECLARING.contains(word)) {
        break;
      }
    }
    return tokens.subList(first, next);
  }

  /** The position of the last word outside brackets, or -1. */
  private static int nameIn(List<String> words) {
    int name = -1;
    int depth = 0;
    for (int i = 0; i < words.size(); i++) {
      depth += nesting(words.get(i));
      name = depth == 0 && nesting(words.get(i)) == 0 ? i : name;
    }
    return name;
  }

  private static List<List<String>> bounds(List<String> type) {
    List<String> range = type.stream().filter(word -> !PLAIN.contains(word)).toList();
    if (range.isEmpty()) {
      return ONE_BIT;
    }
    int colon = range.lastIndexOf(":");
    return colon > 0 && range.lastIndexOf("[") == 0 && range.indexOf("]") == range.size() - 1
        ? List.of(range.subList(1, colon), range.subList(colon + 1, range.size() - 1))
        : List.of();
  }

  private static int nesting(String word) {
    return switch (word) {
      case "(", "[", "{" -> 1;
      case ")", "]", "}" -> -1;
      default -> 0;
    };
  }

  private boolean sees(String word) {
    return next < tokens.size() && tokens.get(next).text().equals(word);
  }

  private boolean accept(String word) {
    boolean seen = sees(word);
    next += seen ? 1 : 0;
    return seen;
  }

  private Location location(Token token) {
    String line = lines.get(token.line() - 1);
    return new Location(file, token.line(), line.indexOf(token.text()) + 1, line);
  }
}
