package lidc.ir.text;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gives each thing of one scope its own spelling: {@code i}, {@code i'2}, or else a number. */
final class Names {
  private static final Pattern UNSPELLABLE = Pattern.compile("[^\\p{L}\\p{N}_.]");
  private static final char REPEAT = '\'';

  private final Map<Object, String> spellings = new HashMap<>();
  private final Map<String, Integer> counts = new HashMap<>();
  private final @Nullable Names outer;

  /** No spelling will hide one that {@code outer} has already given. */
  Names(@Nullable Names outer) {
    this.outer = outer;
  }

  /** The name that a spelling stands for. */
  static String hint(String spelling) {
    int mark = spelling.indexOf(REPEAT);
    String name = mark < 0 ? spelling : spelling.substring(0, mark);
    return name.chars().allMatch(Character::isDigit) ? "" : name;
  }

  static String spellable(String name) {
    return UNSPELLABLE.matcher(name).replaceAll("_");
  }

  String of(Object thing, String name) {
    String known = outer == null ? null : outer.spellings.get(thing);
    return known != null ? known : spellings.computeIfAbsent(thing, unused -> fresh(name));
  }

  private String fresh(String name) {
    String base = hint(spellable(name));
    int count = counts.merge(base, 1, Integer::sum);
    if (outer != null) {
      count += outer.counts.getOrDefault(base, 0);
    }
    if (base.isEmpty()) {
      return Integer.toString(count - 1);
    }
    return count == 1 ? base : base + REPEAT + count;
  }
}
