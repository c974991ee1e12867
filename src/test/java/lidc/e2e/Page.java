package lidc.e2e;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The fenced blocks of a page of the manual. One marked {@code file=NAME} is the text of that file.
 * In a {@code console} block, a line that starts with {@code $} is a command and the lines after it
 * are its output, in which {@code ...} stands for any lines or for the rest of one.
 */
final class Page {
  private static final Pattern FENCED =
      Pattern.compile(
          "^```(\\w*)(?: file=(\\S+))?\\n(.*?)^```$", Pattern.MULTILINE | Pattern.DOTALL);

  record Block(String language, Optional<String> file, String text) {
    /** Writes the file, if this is one. */
    void writeInto(Path folder) throws IOException {
      if (file.isPresent()) {
        Path place = folder.resolve(file.get());
        Files.createDirectories(place.getParent());
        Files.writeString(place, text);
      }
    }

    List<Step> steps() {
      if (!language.equals("console")) {
        return List.of();
      }
      return Stream.of(text.split("(?m)^\\$ ", -1))
          .filter(step -> !step.isEmpty())
          .map(step -> step.split("\n", 2))
          .map(parts -> new Step(parts[0], parts[1]))
          .toList();
    }
  }

  record Step(String command, String shown) {
    boolean shows(String output) {
      return output.matches(shown.lines().map(Step::pattern).collect(Collectors.joining()));
    }

    private static String pattern(String line) {
      if (line.equals("...")) {
        return "(?:.*\\n)*";
      }
      return line.endsWith("...")
          ? Pattern.quote(line.substring(0, line.length() - 3)) + ".*\\n"
          : Pattern.quote(line) + "\\n";
    }
  }

  private Page() {}

  static List<Block> blocksOf(String page) throws IOException {
    return FENCED
        .matcher(Files.readString(Run.ROOT.resolve(page)))
        .results()
        .map(
            block -> new Block(block.group(1), Optional.ofNullable(block.group(2)), block.group(3)))
        .toList();
  }
}
