package lidc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MutateCommandTest {
  private static final String GRAPH =
      """
      <sdf3 type="sdf"><sdf name="ring">
      <actor name="a"><port name="i" type="in" rate="2"/><port name="o" type="out" rate="2"/></actor>
      <channel name="c" srcActor="a" srcPort="o" dstActor="a" dstPort="i" initialTokens="3"/>
      </sdf></sdf3>
      """;

  @TempDir Path inputs;
  @TempDir Path results;
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

  @BeforeEach
  void writeAGraph() throws IOException {
    Files.writeString(inputs.resolve("ring.xml"), GRAPH);
  }

  @Test
  void lidcTakesOrRefusesMutantsOfEveryKind() throws IOException {
    Files.writeString(
        inputs.resolve("k.c"),
        """
        #define N 4
        int k(char n) { char s = 0; for (char i = 0; i < n; i++) s ^= i; return s; }
        int main(void) { return k(N); }
        """);
    Files.writeString(
        inputs.resolve("wire.lid"),
        """
        lid 1
        param W = 8;
        system Wire { in x: W = 1, 2; out y: W; x -> y { latency 2; link credit; } }
        """);

    int code = mutate(lidc.cli.Main::run, "--count 300");

    assertThat(printed.toString(UTF_8))
        .contains("300 mutants, 0 failures", " c done", " c refused", "lid refused", "sdf3 done")
        .contains("target refused", "profile refused", "cdfg refused", "circuit refused");
    assertThat(code).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "70, lidc: internal error, fault",
    "0, '\tat lidc.ir.Pass.run(Pass.java:1)', fault",
    "1, lidc: error: somewhere, unplaced",
    "1, '', unplaced"
  })
  void aFailureIsSavedOnceAndShrunk(int exitCode, String said, String verdict) throws IOException {
    Lidc broken =
        (words, out, err) -> {
          err.println(said);
          return exitCode;
        };

    assertThat(mutate(broken, "--kinds sdf3 --thorough --count 20 --shrink 20")).isEqualTo(3);

    assertThat(printed.toString(UTF_8)).containsOnlyOnce("ring.xml: " + verdict);
    try (Stream<Path> folders = Files.list(results)) {
      Path saved = folders.findFirst().orElseThrow();
      assertThat(Files.size(saved.resolve("ring.xml")))
          .isLessThan(Files.size(saved.resolve("whole/ring.xml")));
      assertThat(saved.resolve("log")).content().startsWith("lidc analyze ");
    }
  }

  @Test
  void aHangStopsTheRunAndTheNextGoesOnBehindIt() {
    var released = new Semaphore(0);
    var runs = new AtomicInteger();
    Lidc hangsOnce =
        (words, out, err) -> {
          if (runs.getAndIncrement() == 0) {
            released.acquireUninterruptibly();
          }
          return 0;
        };
    String options = "--kinds sdf3 --thorough --count 40 --log " + results.resolve("seeds");

    assertThat(mutate(hangsOnce, options + " --time-limit 1")).isEqualTo(3);
    released.release();
    assertThat(printed.toString(UTF_8)).contains("ring.xml: hang").doesNotContain("40 mutants");

    assertThat(mutate(hangsOnce, options)).isEqualTo(3);
    assertThat(printed.toString(UTF_8)).contains("40 mutants, 1 failures");
  }

  private int mutate(Lidc lidc, String options) {
    var words = new ArrayList<>(List.of("mutate", inputs.toString(), "--save", results.toString()));
    words.addAll(List.of(options.split(" ")));
    var stream = new PrintStream(printed, true, UTF_8);
    return Main.run(lidc, words.toArray(String[]::new), stream, stream);
  }
}
