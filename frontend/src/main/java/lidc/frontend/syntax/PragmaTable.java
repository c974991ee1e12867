package lidc.frontend.syntax;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import lidc.frontend.preprocess.Token;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Pragma;
import org.antlr.v4.runtime.ParserRuleContext;

/** The pragmas of a translation unit, each under the index of the token that follows it. */
public final class PragmaTable {
  /** The packing where no {@code #pragma pack} is in force. */
  public static final int NATURAL = 0;

  private static final Set<String> PACKINGS = Set.of("0", "1", "2", "4", "8", "16");

  private final Diagnostics diagnostics;
  private final NavigableMap<Integer, List<Pragma>> hardware = new TreeMap<>();
  private final NavigableMap<Integer, Integer> packings = new TreeMap<>(Map.of(0, NATURAL));
  private final Deque<Integer> pushedPackings = new ArrayDeque<>();

  PragmaTable(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  /** Removes and returns the hardware pragmas inside a node, so inner nodes must ask first. */
  public List<Pragma> takeWithin(ParserRuleContext node) {
    return take(
        hardware.subMap(
            node.getStart().getTokenIndex(), false, node.getStop().getTokenIndex(), true));
  }

  /** Tells the pragmas inside an arm of an {@code if} of it, so inner arms must come first. */
  public void placeIn(ParserRuleContext body, Supplier<Pragma.Arm> arm) {
    hardware
        .subMap(body.getStart().getTokenIndex(), false, body.getStop().getTokenIndex(), true)
        .values()
        .forEach(pragmas -> pragmas.replaceAll(pragma -> pragma.in(arm.get())));
  }

  /** Removes and returns the hardware pragmas that nothing has taken. */
  public List<Pragma> takeRest() {
    return take(hardware);
  }

  /** The largest alignment that {@code #pragma pack} allows at the end of a node. */
  public int packingAt(ParserRuleContext node) {
    return requireNonNull(packings.floorEntry(node.getStop().getTokenIndex())).getValue();
  }

  void add(int position, Token pragma) {
    List<Token> words = pragma.words();
    String first = words.get(0).spelling();
    if (first.equals("pack")) {
      pack(position, pragma);
    } else if (first.equalsIgnoreCase("HLS") || first.equalsIgnoreCase("lidc")) {
      if (words.size() == 1) {
        diagnostics.warning(pragma.location(), "'#pragma " + first + "' names no directive");
        return;
      }
      hardware
          .computeIfAbsent(position, unused -> new ArrayList<>())
          .add(new Pragma(pragma.location(), lowerCase(words.get(1)), options(words)));
    }
  }

  private static List<Pragma> take(Map<Integer, List<Pragma>> range) {
    var taken = new ArrayList<Pragma>();
    range.values().forEach(taken::addAll);
    range.clear();
    return List.copyOf(taken);
  }

  /** A value runs to the next space outside parentheses. A bare word keeps its case. */
  private static Map<String, String> options(List<Token> words) {
    var options = new LinkedHashMap<String, String>();
    int next = 2;
    while (next < words.size()) {
      Token key = words.get(next++);
      if (key.kind() == Token.Kind.PUNCTUATOR) {
        continue;
      }
      var value = new StringBuilder();
      if (next < words.size() && words.get(next).spelling().equals("=")) {
        next = readValue(words, next + 1, value);
      }
      options.put(lowerCase(key), value.toString());
    }
    return Collections.unmodifiableMap(options);
  }

  private static int readValue(List<Token> words, int from, StringBuilder value) {
    int level = 0;
    for (int i = from; i < words.size(); i++) {
      String word = words.get(i).spelling();
      if (i > from && level == 0 && (words.get(i).spaced() || ",;".contains(word))) {
        return i;
      }
      level += word.equals("(") ? 1 : word.equals(")") ? -1 : 0;
      value.append(word);
    }
    return words.size();
  }

  private static String lowerCase(Token word) {
    return word.spelling().toLowerCase(Locale.ROOT);
  }

  private void pack(int position, Token pragma) {
    int current = requireNonNull(packings.lastEntry()).getValue();
    int packing = NATURAL;
    for (Token word : pragma.words()) {
      String text = word.spelling();
      if (text.equals("push")) {
        pushedPackings.push(current);
        packing = current;
      } else if (text.equals("pop")) {
        packing = pushedPackings.isEmpty() ? current : pushedPackings.pop();
      } else if (PACKINGS.contains(text)) {
        packing = Integer.parseInt(text);
      } else if (word.kind() == Token.Kind.NUMBER) {
        diagnostics.warning(pragma.location(), "'#pragma pack' takes 1, 2, 4, 8 or 16; ignored");
        packing = current;
      }
    }
    packings.put(position, packing);
  }
}
