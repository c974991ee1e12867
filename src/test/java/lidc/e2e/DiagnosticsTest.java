package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each file in {@code src/test/diagnostics} says beside a faulty line what lidc must report there,
 * as in {@code // error: part of the message}. No other error or warning may come.
 */
class DiagnosticsTest {
  private static final Pattern EXPECTED = Pattern.compile("// (error|warning|remark|note): (.*)");

  @TempDir Path folder;

  static List<Path> programs() throws IOException {
    try (Stream<Path> files = Files.list(Run.ROOT.resolve("src/test/diagnostics"))) {
      return files.filter(file -> file.toString().matches(".*\\.(c|lid)")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("programs")
  void messagesStandAtTheirLines(Path program) throws IOException {
    Path output = Files.writeString(folder.resolve("out.v"), "as it was");
    Run run = Run.of("compile", program, "-o", output);
    var reported =
        new ArrayList<>(
            run.err()
                .lines()
                .filter(line -> line.matches("\\S.*: (error|warning|remark|note): .*"))
                .toList());
    List<String> lines = Files.readAllLines(program);
    boolean rejected = false;
    for (int i = 0; i < lines.size(); i++) {
      Matcher expected = EXPECTED.matcher(lines.get(i));
      if (expected.find()) {
        String message =
            Pattern.quote(program + ":" + (i + 1))
                + ":\\d+: "
                + expected.group(1)
                + ": .*"
                + Pattern.quote(expected.group(2))
                + ".*";
        assertThat(reported.removeIf(line -> line.matches(message)))
            .as("%s in:%n%s", lines.get(i), run.err())
            .isTrue();
        rejected |= expected.group(1).equals("error");
      }
    }
    assertThat(reported)
        .noneMatch(line -> line.contains(": error: ") || line.contains(": warning: "));
    assertThat(run.exitCode()).as(run.err()).isEqualTo(rejected ? 1 : 0);
    assertThat(run.err()).contains("^").doesNotContain("\tat ", "Exception");
    assertThat(Files.readString(output).equals("as it was")).isEqualTo(rejected);
    assertThat(folder.toFile().list()).containsExactly("out.v");
  }
}
