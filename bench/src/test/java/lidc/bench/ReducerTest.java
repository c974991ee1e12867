package lidc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Campaigns shrink what fails, and go on where they stopped. */
class ReducerTest {
  @TempDir Path folder;

  @Test
  void onlyWhatTheFaultNeedsIsLeft() throws Exception {
    String program = LoopGenerator.generate(3) + "int needle(void) { return (6 * 7); }\n";
    assertThat(Reducer.reduce(program, text -> text.contains("6 * 7"), 2000).strip())
        .isEqualTo("6 * 7");
  }

  @Test
  void aLogKeepsWholeLinesOfItsOwnCampaign() throws IOException {
    Path file = folder.resolve("log");
    new SeedLog(file, "loops").record(2, "agrees");
    Files.writeString(file, "3 agr", StandardOpenOption.APPEND);
    var resumed = new SeedLog(file, "loops");
    assertThat(resumed.open(1, 3)).containsExactly(1, 3);
    resumed.record(3, "fails");
    assertThat(new SeedLog(file, "loops").tally(1, 3)).containsOnlyKeys("agrees", "fails");
    assertThatThrownBy(() -> new SeedLog(file, "csmith")).hasMessageContaining("not the log");
  }

  @Test
  void aFailureBecomesATestCaseAndIsNotRunAgain() {
    var runs = new AtomicInteger();
    Lidc broken = (arguments, out, err) -> runs.incrementAndGet() > 0 ? 70 : 0;
    String[] command = {
      "fuzz",
      "--mixed",
      "--from=3",
      "--count=1",
      "--reduce=3",
      "--save=" + folder,
      "--log=" + folder.resolve("log")
    };
    var sink = new PrintStream(new ByteArrayOutputStream(), true, UTF_8);
    assertThat(Main.run(broken, command, sink, sink)).isEqualTo(3);
    assertThat(folder.resolve("reduced3.c")).content().contains("// lidc sim");
    assertThat(folder.resolve("reduced3.c").toFile().length())
        .isLessThan(folder.resolve("seed3.c").toFile().length());
    runs.set(0);
    assertThat(Main.run(broken, command, sink, sink)).isEqualTo(3);
    assertThat(runs).hasValue(0);
  }
}
