package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code equiv} on C and on Verilog. Its time limit is far above what any of these needs. */
class EquivTest {
  private static final String TRIPLE =
      "unsigned short f(unsigned short x) { return (x << 1) + x; }";

  private static final String GREY =
      """
      void f(const unsigned rgb[8], unsigned short grey[8]) {
        for (int i = 0; i < 7; i++) {
          unsigned p = rgb[i];
          grey[i] = ((p & 255) * 77 + (p >> 8 & 255) * 150 + (p >> 16 & 255) * 29);
        }
      }
      """;

  private static final String DIVIDER =
      """
      unsigned short f(unsigned char n, unsigned char d) {
        unsigned q = 0, r = 0;
        for (int i = 7; i >= 0; i--) {
          r = r << 1 | (n >> i & 1);
          if (r >= d) r -= d, q |= 1 << i;
        }
        return q << 8 | (r & 255);
      }
      """;

  private static final String SUM =
      """
      int f(const short a[4], short b[4], int n) {
        int s = 0;
        for (int i = 0; i < n; i++) b[i] = s ^= a[i];
        return s;
      }
      """;

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Run equiv(String a, String b, Object... options) throws IOException {
    Object[] files = {"equiv --timeout 120", write("a.c", a), write("b.c", b)};
    return Run.of(Stream.concat(Stream.of(files), Stream.of(options)).toArray());
  }

  private static void assertVerdict(Run run, int exitCode, String... parts) {
    assertThat(run.out() + run.err()).contains(parts);
    assertThat(run.exitCode()).isEqualTo(exitCode);
  }

  private Path verilog(String name, String source, String options) throws IOException {
    Path file = folder.resolve(name + ".v");
    Run.of("compile", options, write(name + ".c", source), "-o", file).succeeded();
    return file;
  }

  @Test
  void twoWaysToTripleAreProvenEqual() throws IOException {
    assertVerdict(
        equiv(TRIPLE, TRIPLE.replace("(x << 1) + x", "(x << 2) - x")),
        0,
        "proven: by a combinational");
  }

  @Test
  void oneValueIn65536IsFoundAndShown() throws IOException {
    Path waveform = folder.resolve("difference.vcd");
    Run run =
        equiv(
            TRIPLE,
            TRIPLE.replace("return", "return x == 0xbeef ? 7 :"),
            "--json - --vcd",
            waveform);
    assertVerdict(run, 3, "different: result differs", "arg_x = 48879 (0xbeef)");
    JsonNode difference = run.json().get("difference");
    assertThat(difference.at("/inputs/arg_x").toString()).endsWith("\"48879\"]");
    assertThat(difference.get("a").asText()).isEqualTo("15565");
    assertThat(difference.get("b").asText()).isEqualTo("7");
    assertThat(waveform).content().contains("$scope module b $end", "b1011111011101111 ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "* 77; + 77",
        "i = 0; i = 1",
        // Unrolled by two without a test between the copies, it runs once too often.
        "i < 7; i < 8",
        "* 29); * 29) & 0xfeff",
        "* 29); * 29) | 0x0100"
      })
  void aFaultInAnImageKernelIsCaught(String right, String wrong) throws IOException {
    assertVerdict(equiv(GREY, GREY.replace(right, wrong)), 3, "different: grey[", "rgb[1] = ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "q << 8 | (r & 255); r << 8 | (q & 255)",
        "r >= d; r > d",
        "r << 1; r << 2",
        "i >= 0; i > 0",
        "n >> i; n >> 7"
      })
  void aFaultInADividerIsCaught(String right, String wrong) throws IOException {
    assertVerdict(equiv(DIVIDER, DIVIDER.replace(right, wrong)), 3, "different: result", "arg_d");
  }

  @ParameterizedTest
  @CsvSource({"--period=2.5", "-O0", "--jitter=3"})
  void aLoopWithFewAndWithManyBuffersIsProvenEqual(String many) throws IOException {
    String loop =
        "char f(char n) { char s = 0; for (int i = 0; i < (n & 7); i++) s += i ^ n; return s; }";
    assertVerdict(
        Run.of("equiv --timeout 120", write("f.c", loop), "--with-a --period=20 --with-b", many),
        0,
        "proven: by making all 256 calls");
  }

  @Test
  void arraysAreComparedForAllContents() throws IOException {
    String fixed = SUM.replace("i < n", "i < 4");
    assertVerdict(equiv(fixed, fixed, "--with-a -O0 --with-b --memory-latency=2"), 0, "proven");
    assertVerdict(
        equiv(fixed, fixed.replace("return", "if (a[2] == 12345 && a[0] == 321) b[3] = 1; return")),
        3,
        "b[3] differs",
        "a[2] = 12345");
  }

  @Test
  void stateThatDiffersOnlyInALaterCallIsFound() throws IOException {
    String counter = "int f(int x) { static unsigned char n; n++; return x + n; }";
    assertVerdict(equiv(counter, counter, "--with-b --period=2"), 0, "proven");
    assertVerdict(
        equiv(counter, counter.replace("n++", "n = (n + 1) & 15")), 3, "differs in call 16");
  }

  @Test
  void noProofOverlooksWhatRandomRunsMiss() throws IOException {
    String plain = "int f(int x) { return x + 1; }";
    String remembers =
        "int f(int x) { static _Bool odd; int y = x + 1 + odd; odd = x == 123456789; return y; }";
    assertVerdict(equiv(plain, remembers), 3, "different", "arg_x = 123456789");
    String loop =
        "char f(char n, char k) { char s = 0; for (int i = 0; i < (n & 3); i++) s += k; return s; }";
    assertVerdict(
        equiv(loop, loop.replace("s += k", "s += k + (n == 107 && k == 93)")),
        3,
        "arg_n = 107 (0x6b), arg_k = 93");
  }

  @Test
  void aCircuitThatNeverAnswersIsDifferent() throws IOException {
    assertVerdict(
        equiv(TRIPLE, TRIPLE.replace("return", "while (x == 4242) {} return")),
        3,
        "b.c will never answer",
        "arg_x = 4242");
  }

  @Test
  void aSlowSideIsDifferentOnlyBeyondTheGivenPatience() throws IOException {
    String slow = "int f(int x) { for (volatile int i = 0; i < 20; i++) {} return x; }";
    assertVerdict(equiv("int f(int x) { return x; }", slow), 0, "proven");
    assertVerdict(equiv("int f(int x) { return x; }", slow, "--patience 5"), 3, "within 5");
  }

  @Test
  void aDifferenceOutsideAnArrayDecidesNothing() throws IOException {
    String clamped = SUM.replace("i < n", "i < n && i < 4");
    assertVerdict(equiv(SUM, clamped), 5, "undecided", "C leaves that call undefined", "a.c:3:");
    assertVerdict(equiv(SUM, clamped, "--assume n=2"), 0, "proven", "assuming n=2");
  }

  @Test
  void aBoundedCheckIsNoProof() throws IOException {
    Run run = equiv(TRIPLE, TRIPLE, "--with-b -O0 --depth 9 --json -");
    assertVerdict(run, 5, "bounded: no difference up to 9 cycles");
    assertThat(run.json().get("cycles").asInt()).isEqualTo(9);
  }

  @Test
  void whatIsTheSameIsSkippedAndNamed() throws IOException {
    String loops =
        """
        int f(int x, int y) {
          for (int i = 0; i < y; i++) x = x * x + i;
          return (x << 1) + x;
        }
        """;
    assertVerdict(equiv(loops, loops), 0, "the whole design");
    assertVerdict(
        equiv(loops, "\n" + loops.replace("(x << 1) + x", "(x << 2) - x")),
        0,
        "proven",
        "skipped, as the same in both: the loop for.line2");
  }

  @Test
  void otherPortsAreIncompatible() throws IOException {
    assertVerdict(
        equiv(TRIPLE, "int f(unsigned short x) { return x; }"),
        3,
        "incompatible: 'result' is an output of 16 bits");
  }

  @Test
  void anUnsizedArrayIsNeverProvenBeyondItsModel() throws IOException {
    String read = "int f(const int *a, unsigned char i) { return a[i]; }";
    assertVerdict(equiv(read, read, "--with-b -O0"), 5, "undecided", "unsized");
    assertVerdict(equiv(read, read, "--with-b -O0 --assume i=0:3"), 0, "proven");
  }

  @Test
  void streamsAreComparedTokenByToken() throws IOException {
    String copy =
        """
        #include <lidc/stream.h>
        LIDC_STREAM(bytes, char);
        void f(bytes *in, bytes *out) {
          char a = lidc_read(in), b = lidc_read(in);
          lidc_write(out, a);
          lidc_write(out, b);
        }
        """;
    String eager = copy.replace(", b = lidc_read(in)", "").replace("out, b", "out, lidc_read(in)");
    assertVerdict(equiv(copy, eager, "--with-a -O0 --depth 12"), 5, "bounded");
    assertVerdict(equiv(copy, copy.replace("out, b", "out, a")), 3, "out_tdata differs in token 1");
  }

  @Test
  void verilogIsReadBackWithWidePortsAndEitherReset() throws IOException {
    String swap =
        "struct p { int a, b, c; }; struct p f(struct p x) { return (struct p){x.c, x.a + 1, x.b}; }";
    Path plain = verilog("plain", swap, "-O0");
    Path other = verilog("other", swap, "--reset async-low --monitors");
    assertVerdict(Run.of("equiv --timeout 120", plain, other), 0, "proven");
    Path wrong = verilog("wrong", swap.replace("x.b}", "x.b | 4}"), "");
    assertVerdict(Run.of("equiv", folder.resolve("plain.c"), wrong), 3, "result[95:64] differs");
  }

  @Test
  void aRegisterThatResetForgetsIsFound() throws IOException {
    Path right = verilog("right", "char f(char x) { static char n = 5; return n += x; }", "");
    String text = Files.readString(right);
    Path wrong = write("wrong.v", text.replaceFirst("(?m)^ +\\w+ <= 8'(d5|h0?5);\n", ""));
    assertThat(wrong).content().isNotEqualTo(text);
    assertVerdict(Run.of("equiv", right, wrong), 3, "different");
  }

  @Test
  void aValidThatWaitsForItsReadyIsIncompatible() throws IOException {
    String lazy =
        """
        module f(input clk, rst, x_valid, y_ready, x_data, output x_ready, y_valid, y_data);
          assign {x_ready, y_valid, y_data} = {y_ready, x_valid & y_ready, x_data};
        endmodule
        """;
    assertVerdict(
        Run.of("equiv", write("a.v", lazy), write("b.v", lazy.replace("x_data}", "!x_data}"))),
        3,
        "incompatible: a valid waits for its ready");
  }

  @Test
  void faultyVerilogIsRejectedAtItsLine() throws IOException {
    Path broken = write("broken.v", "module f(input clk);\n  assign = 1;\nendmodule\n");
    assertVerdict(Run.of("equiv", broken, broken), 1, "broken.v:2:");
  }

  @ParameterizedTest
  @CsvSource({
    "'', takes two files",
    "--with-a --bogus, --bogus",
    "--with-a -O0 --assume y=1:2, there are: x",
    "--with-a -O0 --assume x=0:70000, 16-bit",
    "--with-a --interface=axi, no bus"
  })
  void wrongUsageIsExplained(String options, String hint) throws IOException {
    assertVerdict(Run.of("equiv", write("f.c", TRIPLE), options), 2, hint);
  }
}
