package lidc.ir.source;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds the name that a user probably meant. */
public final class Spelling {
  private static final int MOST_LISTED = 8;

  private Spelling() {}

  /** The end of a message about an unknown name: the nearest known one, if any is near. */
  public static String hint(String unknown, Collection<String> known) {
    return suggest(nearest(unknown, known).stream().toList());
  }

  /** The known name that the fewest edits give, unless they change over a third of the name. */
  public static Optional<String> nearest(String unknown, Collection<String> known) {
    int allowed = (unknown.length() + 1) / 3;
    return known.stream()
        .filter(name -> Math.abs(name.length() - unknown.length()) <= allowed)
        .filter(name -> !name.equals(unknown) && distance(unknown, name) <= allowed)
        .min(
            Comparator.<String>comparingInt(name -> distance(unknown, name))
                .thenComparing(name -> name));
  }

  /** The end of a message that offers some names, if there are any. */
  public static String suggest(List<String> names) {
    return names.isEmpty()
        ? ""
        : "; did you mean "
            + alternatives(names.stream().map(name -> "'" + name + "'").toList())
            + "?";
  }

  /** As {@link #hint}, but it lists a few known names if none is near. */
  public static String hintOrList(String unknown, Collection<String> known) {
    String hint = hint(unknown, known);
    return !hint.isEmpty() || known.isEmpty() || known.size() > MOST_LISTED
        ? hint
        : "; expected " + alternatives(known.stream().map(name -> "'" + name + "'").toList());
  }

  public static String alternatives(List<String> words) {
    int last = words.size() - 1;
    return last == 0
        ? words.get(0)
        : String.join(", ", words.subList(0, last)) + " or " + words.get(last);
  }

  /** The edits between two names, where a swap is one and a change of case none. */
  private static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replaced = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replaced, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
