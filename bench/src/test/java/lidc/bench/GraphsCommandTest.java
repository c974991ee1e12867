package lidc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GraphsCommandTest {
  private static final String HEADER =
      "file,period,least_live_slots,period_at_least_live,least_slots_at_best_period\n";

  @TempDir Path folder;
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

  @Test
  void everyFigureThatTheTableGivesIsChecked() throws IOException {
    assertThat(check("decimator.xml,8,7,,12\n")).isZero();
    assertThat(output()).contains("least_live_slots 7 pass", "3 of 3 figures hold");
  }

  @Test
  void aWrongFigureAndAMissingGraphFail() throws IOException {
    assertThat(check("decimator.xml,8,,,11\nabsent.xml,1,,,\n")).isEqualTo(3);
    assertThat(output()).contains("11 wrong: 12", "cannot read", "1 of 3 figures hold");
  }

  @Test
  void aTableWithoutFiguresIsRefused() throws IOException {
    assertThat(check("")).isEqualTo(1);
  }

  @Test
  void scalingSolvesBothGeneratedGraphs() {
    run("scaling", "--actors", "20", "--runs", "1");
    assertThat(output()).contains("\n20 actors: ", "\n200 actors: ").doesNotContain("error");
  }

  private int check(String rows) throws IOException {
    Path table = Files.writeString(folder.resolve("figures.csv"), HEADER + rows);
    return run("graphs", "../examples", table.toString());
  }

  private int run(String... arguments) {
    var out = new PrintStream(printed, true, UTF_8);
    return Main.run(lidc.cli.Main::run, arguments, out, out);
  }

  private String output() {
    return printed.toString(UTF_8).replaceAll(" +", " ");
  }
}
