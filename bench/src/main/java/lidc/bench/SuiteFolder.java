package lidc.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the trials in a suite's folder, which is only read. */
record SuiteFolder(Path folder) {
  private static final Pattern TOP = Pattern.compile("(?m)^\\s*set_top\\s+(\\w+)");
  private static final Pattern ASSIGNMENT = Pattern.compile("(?m)^(\\w+)\\s*[:?]?=(.*)");
  private static final Pattern REFERENCE = Pattern.compile("\\$\\((\\w+)\\)");
  private static final Pattern WORD = Pattern.compile("\\S+");

  Trial trialOf(PeerRow row) throws IOException {
    Path source = folder.resolve(row.file());
    if (!Files.isRegularFile(source)) {
      throw new IOException(folder + " has no file " + row.file());
    }
    return new Trial(
        row.file(), List.of(source.toString(), "--top", row.top()), null, row.cycles());
  }

  /** The trials of a suite that describes itself, as c-testsuite and MachSuite do. */
  List<Trial> trials() throws IOException {
    var trials = new ArrayList<Trial>();
    for (Path file : filesEndingIn("")) {
      Path expected = Path.of(file + ".expected");
      if (file.toString().endsWith(".c") && Files.exists(expected)) {
        trials.add(new Trial(nameOf(file), List.of(file.toString(), "--top", "main"), expected, 0));
      } else if (file.endsWith("hls.tcl") && Files.exists(file.resolveSibling("check.data"))) {
        trials.add(withHarness(file));
      }
    }
    if (trials.isEmpty()) {
      throw new IOException(folder + " has no N.c.expected and no hls.tcl; name a peer's table");
    }
    return trials;
  }

  /** The files at any depth, sorted. */
  List<Path> filesEndingIn(String suffix) throws IOException {
    try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(file -> file.toString().endsWith(suffix))
          .filter(Files::isRegularFile)
          .sorted()
          .toList();
    }
  }

  String nameOf(Path file) {
    return folder.relativize(file).toString();
  }

  private Trial withHarness(Path script) throws IOException {
    Matcher top = TOP.matcher(Files.readString(script));
    if (!top.find()) {
      throw new IOException(script + ": no set_top");
    }
    Path home = requireNonNull(script.toAbsolutePath().getParent());
    Path common = home.resolve("../../common").normalize();
    var arguments = new ArrayList<String>();
    sources(home.resolve("Makefile"))
        .forEach(name -> arguments.add(home.resolve(name).normalize().toString()));
    arguments.add(common.resolve("harness.c").toString());
    arguments.addAll(List.of("-I", common.toString(), "--top", top.group(1)));
    List<String> data =
        List.of(home.resolve("input.data").toString(), home.resolve("check.data").toString());
    return new Trial(nameOf(script), arguments, null, 0, data);
  }

  /** The words of {@code SRCS}, in which other variables of the file may stand. */
  private static List<String> sources(Path makefile) throws IOException {
    var variables = new HashMap<String, String>();
    for (Matcher line = ASSIGNMENT.matcher(Files.readString(makefile)); line.find(); ) {
      String value =
          REFERENCE
              .matcher(line.group(2).strip())
              .replaceAll(
                  use -> Matcher.quoteReplacement(variables.getOrDefault(use.group(1), "")));
      variables.put(line.group(1), value);
    }
    String sources = variables.get("SRCS");
    if (sources == null) {
      throw new IOException(makefile + ": no SRCS");
    }
    return WORD.matcher(sources).results().map(MatchResult::group).toList();
  }
}
