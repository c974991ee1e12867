package lidc.cli.page;

import java.io.IOException;
import java.nio.file.*;
import java.util.*;
import java.util.function.UnaryOperator;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;

/**
 * The files that the page points at. Each is known by the end of its path that tells it from the
 * others, so that the page does not depend on the folder in which it was made.
 */
final class Sources {
  /** Of a longer file, only the lines that are pointed at are shown. */
  private static final int MOST_LINES = 30_000;

  private static final int LONGEST_LINE = 1_000;

  /** For each file, the lines that are pointed at. */
  private final Map<String, SortedMap<Integer, String>> quoted = new LinkedHashMap<>();

  private final Set<String> given = new HashSet<>();

  /** The files of the command line come first. */
  Sources(List<Path> files) {
    for (Path file : files) {
      given.add(file.toString());
      quoted.put(file.toString(), new TreeMap<>());
    }
  }

  /** Starts an object that points at a line, which the page will then hold. */
  Json at(Location location) {
    if (!location.isKnown()) {
      return new Json();
    }
    quoted
        .computeIfAbsent(location.file(), file -> new TreeMap<>())
        .merge(location.line(), location.text(), (old, text) -> old.isEmpty() ? text : old);
    return LoopReport.located(location);
  }

  Json json(Diagnostic message) {
    return at(message.location())
        .with("text", message.message())
        .with("notes", message.notes().stream().map(this::json).toList());
  }

  /** Each file, with its lines as pairs of number and text. */
  List<Json> json() {
    var files = new ArrayList<Json>();
    quoted.forEach(
        (file, known) -> {
          Optional<SortedMap<Integer, String>> whole =
              read(file).filter(lines -> given.contains(file) || agree(known, lines));
          var lines = new ArrayList<List<Object>>();
          whole.orElse(known).forEach((number, text) -> lines.add(List.of(number, cut(text))));
          files.add(
              new Json().with("file", file).with("whole", whole.isPresent()).with("lines", lines));
        });
    return files;
  }

  /** What the page calls each path. */
  UnaryOperator<String> names() {
    var names = new HashMap<String, String>();
    return file -> names.computeIfAbsent(file, this::shortName);
  }

  private String shortName(String file) {
    for (int slash = file.lastIndexOf('/'); slash >= 0; slash = file.lastIndexOf('/', slash - 1)) {
      String end = file.substring(slash);
      if (quoted.keySet().stream()
          .noneMatch(other -> !other.equals(file) && ("/" + other).endsWith(end))) {
        return end.substring(1);
      }
    }
    return file;
  }

  /** A {@code #line} may name any file, and a header of lidc's own may be named like one. */
  private static boolean agree(Map<Integer, String> known, Map<Integer, String> lines) {
    return known.values().stream().anyMatch(text -> !text.isBlank())
        && known.entrySet().stream()
            .allMatch(
                line ->
                    line.getValue().isEmpty() || line.getValue().equals(lines.get(line.getKey())));
  }

  private static Optional<SortedMap<Integer, String>> read(String file) {
    try {
      Path path = Path.of(file);
      if (!Files.isRegularFile(path) || Files.size(path) > TextFile.LARGEST) {
        return Optional.empty();
      }
      var lines = new TreeMap<Integer, String>();
      TextFile.of(file, Files.readAllBytes(path))
          .lines()
          .forEach(text -> lines.put(lines.size() + 1, text));
      return lines.size() > MOST_LINES ? Optional.empty() : Optional.of(lines);
    } catch (IOException | InvalidPathException unreadable) {
      return Optional.empty();
    }
  }

  private static String cut(String line) {
    return line.length() <= LONGEST_LINE ? line : line.substring(0, LONGEST_LINE) + " ...";
  }
}
