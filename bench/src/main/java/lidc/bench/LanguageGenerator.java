package lidc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Writes random programs with pointers, aggregates, floats, calls and jumps, from the productions
 * in {@code language.grammar}. That file says why the programs are defined.
 */
public final class LanguageGenerator {
  private static final Pattern SYMBOL = Pattern.compile("@(\\w+)@");
  private static final Pattern RANGE = Pattern.compile("upto(\\d+)");
  private static final int DEEPEST = 7;
  private static final Map<String, List<String>> PRODUCTIONS = read();

  private final Dice dice;
  private int uses;

  private LanguageGenerator(long seed) {
    dice = new Dice(seed);
  }

  public static String generate(long seed) {
    return new LanguageGenerator(seed).expand("program", 0);
  }

  private String expand(String symbol, int depth) {
    Matcher range = RANGE.matcher(symbol);
    if (range.matches()) {
      return Integer.toString(dice.between(0, Integer.parseInt(range.group(1))));
    }
    List<String> choices = requireNonNull(PRODUCTIONS.get(symbol), symbol);
    String choice = depth < DEEPEST ? dice.pick(choices) : choices.get(0);
    String text = choice.replace("$", Integer.toString(uses++));
    return SYMBOL
        .matcher(text)
        .replaceAll(inner -> Matcher.quoteReplacement(expand(inner.group(1), depth + 1)));
  }

  private static Map<String, List<String>> read() {
    try (InputStream in =
        requireNonNull(LanguageGenerator.class.getResourceAsStream("language.grammar"))) {
      String[] rules = new String(in.readAllBytes(), UTF_8).split("(?m)^:: ", -1);
      var productions = new HashMap<String, List<String>>();
      for (String rule : Arrays.asList(rules).subList(1, rules.length)) {
        List<String> parts = List.of(rule.stripTrailing().split("\n\\| ", -1));
        productions.put(parts.get(0), parts.subList(1, parts.size()));
      }
      return productions;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
