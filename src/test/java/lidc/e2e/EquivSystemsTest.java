package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code equiv} on systems, and on the traces of runs. */
class EquivSystemsTest {
  private static final String LOOP =
      """
      lid 1
      block Add = c "blocks.c" add;
      block Step = c "blocks.c" step;
      system Loop {
        in x: 1;
        out y: 1;
        sum: Add;
        back: Step;
        x -> sum.a;
        sum.result -> y;
        sum.result -> back.x { tokens 0; }
        back.result -> sum.b { latency 1; }
      }
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeBlocks() throws IOException {
    write(
        "blocks.c",
        """
        _Bool add(_Bool a, _Bool b) { return a ^ b; }
        _Bool step(_Bool x) { return !x; }
        _Bool other_step(_Bool x) { static _Bool odd; odd = !odd; return (x + odd + 1 + odd) & 1; }
        _Bool wrong_step(_Bool x) { static char n; return ++n == 9 ? x : !x; }
        """);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Run against(String right, String wrong, String options) throws IOException {
    assertThat(LOOP).contains(right);
    return Run.of(
        "equiv --timeout 120",
        options,
        write("a.lid", LOOP),
        write("b.lid", LOOP.replace(right, wrong)));
  }

  /** Each word is a cycle: a value, or a dash for a stall. */
  private Path trace(String name, String cycles) throws IOException {
    var text = new StringBuilder("lidc trace 1\nchannel s out data\n");
    String[] values = cycles.split(" ", -1);
    for (int cycle = 0; cycle < values.length; cycle++) {
      text.append(values[cycle].equals("-") ? "" : cycle + " s " + values[cycle] + "\n");
    }
    return write(name, text.toString());
  }

  @Test
  void moreRelayStationsChangeNothing() throws IOException {
    assertThat(against("latency 1", "latency 9", "").succeeded().out())
        .contains("block by block", "the block sum, the block back");
    assertThat(against("latency 1", "latency 3", "--no-skip").succeeded().out())
        .contains("proven: for all states");
  }

  @Test
  void onlyAChangedBlockIsProven() throws IOException {
    assertThat(against("c\" step", "c\" other_step", "").succeeded().out())
        .contains("each proven on its own: back", "the same in both: the block sum\n");
  }

  @Test
  void aWrongBlockOrInitialTokenIsFound() throws IOException {
    Run block = against("c\" step", "c\" wrong_step", "");
    assertThat(block.out()).contains("y_data differs in token 8", "'x' was given");
    assertThat(block.exitCode()).isEqualTo(3);
    assertThat(against("tokens 0", "tokens 1", "--runs 0").out()).contains("differs in token 0");
  }

  @Test
  void severalClocksAreComparedAtTheirOwnEdges() throws IOException {
    Path system = Run.SYSTEMS.resolve("two_clocks.lid");
    Run run = Run.of("equiv --no-skip --depth 12 --runs 5", system, "--with-b --jitter=3");
    assertThat(run.out()).contains("no difference up to 12 cycles");
  }

  @Test
  void tracesAreEqualWithoutTheirStalls() throws IOException {
    Path strict = trace("s1", "1 2 3 4 5 6 7");
    Path stalled = trace("s3", "1 2 - - 3 - 4 5 - 6 - 7");
    assertThat(Run.of("equiv", strict, stalled).succeeded().out()).contains("the same 7 tokens");

    Run swapped = Run.of("equiv --json -", trace("s2", "1 2 - 3 5 4 - 6 7"), stalled);
    assertThat(swapped.exitCode()).isEqualTo(3);
    assertThat(swapped.err())
        .contains("channel 's' differs at ordinal 3: 5 in cycle 4", "4 in cycle 6");
    assertThat(swapped.json().at("/difference/ordinal").asInt()).isEqualTo(3);

    Run shorter = Run.of("equiv", strict, trace("short", "1 - 2"));
    assertThat(shorter.exitCode()).isEqualTo(5);
    assertThat(shorter.out()).contains("incomplete", "short is shorter", "after 2 of 7");
  }

  @Test
  void aSystemsTraceNamesTheFirstInnerChannelThatDiffers() throws IOException {
    Path right = folder.resolve("right.trace");
    Path slow = folder.resolve("slow.trace");
    Path wrong = folder.resolve("wrong.trace");
    String run = "--iterations 20 --trace";
    Run.of("sim", write("a.lid", LOOP), run, right).succeeded();
    Run.of("cosim --stall 0.4", write("b.lid", LOOP.replace("latency 1", "latency 3")), run, slow)
        .succeeded();
    Run.of("sim", write("c.lid", LOOP.replace("c\" step", "c\" wrong_step")), run, wrong)
        .succeeded();
    Run.of("equiv", right, slow).succeeded();
    assertThat(Run.of("equiv", right, wrong).out())
        .contains("channel 'sum.b' differs at ordinal 8");
  }

  @Test
  void aFunctionsTraceHasItsCallsAndWhatTheyChange() throws IOException {
    Path source = Run.ROOT.resolve("src/test/formats/sample.c");
    Path stored = Run.ROOT.resolve("src/test/formats/version1.trace");
    Path plain = folder.resolve("plain.trace");
    Run.of("sim -O0 --trace-inner --arg a=1,2,3,4 --arg n=3", source, "--trace", plain).succeeded();
    assertThat(plain).content().contains(" inner data");
    assertThat(Run.of("equiv", stored, plain).succeeded().out())
        .contains("inner channels are not in both");
    Path edited =
        write(
            "edited", Files.readString(stored).replace("a[] 2 9", "a[] 2 8").replace("\n", "\r\n"));
    assertThat(Run.of("equiv", stored, edited).out())
        .contains("'a[]' differs at ordinal 1", "word = 8");
  }

  @Test
  void aDamagedTraceIsRejectedAtItsLine() throws IOException {
    Path good = trace("good", "1 2");
    Run run = Run.of("equiv", good, write("bad", Files.readString(good) + "2 s\n"));
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(Run.of("equiv", good, folder.resolve("blocks.c")).err()).contains("is no trace");
    assertThat(run.err()).contains("bad:5:1: error: a token of 's' has 1 values, not 0");
    assertThat(Run.of("equiv", good, write("new", "lidc trace 2\n")).err())
        .contains("a later lidc");
  }
}
