package lidc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/**
 * Replaces each {@code @FILE} of a command line by the words in that file. As in gcc, quotes keep a
 * word together and a backslash takes the next character as it is. A word that starts with {@code
 * #} starts a comment.
 */
final class OptionFiles {
  private static final int DEEPEST = 16;
  private static final int MOST_WORDS = 1 << 20;

  private final List<String> words = new ArrayList<>();
  private final Set<Path> read = new LinkedHashSet<>();
  private final Diagnostics diagnostics;
  private boolean optionsEnded;

  private OptionFiles(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  /** What follows {@code --} is the program's own, and stays as it is. */
  static OptionFiles of(List<String> arguments, Diagnostics diagnostics) {
    var files = new OptionFiles(diagnostics);
    arguments.forEach(argument -> files.add(argument, 0));
    return files;
  }

  List<String> words() {
    return words;
  }

  /** The option files that were read. */
  List<Path> files() {
    return List.copyOf(read);
  }

  /** The same for words that stand in one text, as they would on a line of a file. */
  static List<String> expand(String text, Diagnostics diagnostics) {
    return of(new OptionFiles(diagnostics).split(new Location("", 1, 1, text)), diagnostics).words;
  }

  private void add(String word, int depth) {
    optionsEnded |= word.equals("--");
    if (optionsEnded || word.length() < 2 || !word.startsWith("@")) {
      words.add(word);
      return;
    }
    String file = word.substring(1);
    if (depth == DEEPEST || words.size() > MOST_WORDS) {
      throw diagnostics.fatal(Location.ofFile(file), "option files name each other without end");
    }
    int number = 0;
    for (String line : TextFile.read(file, diagnostics).lines()) {
      split(new Location(file, ++number, 1, line)).forEach(inner -> add(inner, depth + 1));
    }
    read.add(Path.of(file));
  }

  private List<String> split(Location line) {
    String text = line.text();
    var found = new ArrayList<String>();
    int at = 0;
    while (at < text.length() && text.charAt(at) != '#') {
      if (isSpace(text.charAt(at)) || text.substring(at).equals("\\")) {
        at++;
      } else {
        at = readWord(line, at, found);
      }
    }
    return found;
  }

  /** Adds the word that begins at {@code start}, and gives where it ends. */
  private int readWord(Location line, int start, List<String> found) {
    String text = line.text();
    var word = new StringBuilder();
    char quote = 0;
    int at = start;
    while (at < text.length() && (quote != 0 || !isSpace(text.charAt(at)))) {
      char next = text.charAt(at++);
      if (next == '\\' && at < text.length()) {
        word.append(text.charAt(at++));
      } else if (next == quote) {
        quote = 0;
      } else if (quote == 0 && (next == '"' || next == '\'')) {
        quote = next;
      } else {
        word.append(next);
      }
    }
    if (quote != 0) {
      throw diagnostics.fatal(
          new Location(line.file(), line.line(), start + 1, text),
          "this word's quote is not closed on its line");
    }
    found.add(word.toString());
    return at;
  }

  private static boolean isSpace(char character) {
    return character <= ' ' || Character.isSpaceChar(character);
  }
}
