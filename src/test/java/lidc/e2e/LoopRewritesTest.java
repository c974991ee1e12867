package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Unrolling, fusion, overlap and rebalancing. Every run compares the circuit with the C program.
 */
class LoopRewritesTest {
  /** In {@code body}, a {@code $} stands where the pragma that forbids the rewrite goes. */
  record Gain(String pragma, String remark, int most, int leastWithout, String body) {}

  record Case(String message, String body) {}

  private static final String PROGRAM =
      """
      #define FOR(i, from, to) for (int i = from; i < to; i++)
      #define FUSE _Pragma("lidc fuse")
      #define BY_3 _Pragma("HLS unroll factor=3")
      #define WHOLLY _Pragma("HLS unroll")
      #define HORNER(name) unsigned name(unsigned *p, int n) { _Pragma("HLS inline off") \\
        unsigned s = 0; FOR(i, 0, n) s = s * n + p[i]; return s; }
      HORNER(one) HORNER(other)
      static unsigned copied(unsigned *p, int n) { unsigned s = 0; FOR(i, 0, n) s = s * n + p[i]; return s; }
      static const unsigned taps[8] = {1, 2, 4, 8, 8, 4, 2, 1};
      unsigned kernel(unsigned a[256], unsigned b[256], unsigned c[256], int n) {
        unsigned s = 1, t = 0;
        %s
        return s ^ t;
      }
      int main(void) {
        static unsigned a[256], b[256], c[256];
        FOR(i, 0, 256) { a[i] = 7 * i + 1; b[i] = i * i; c[i] = i * 2654435761u >> 9; }
        int trips[] = {%s};
        FOR(call, 0, sizeof trips / sizeof *trips) kernel(a, b, c, trips[call]);
        return 0;
      }
      """;
  private static final String AWKWARD_TRIPS = "0, 1, 2, 3, 4, 7, 23";
  private static final String HOSTILE = "--check-chain --verify-passes --stall 0.3 --jitter 5";

  @TempDir Path folder;

  static Stream<Gain> gains() {
    return Stream.of(
        new Gain(
            "HLS unroll",
            "unrolled into its 8 trips",
            115,
            400,
            "FOR(i, 0, 100) { t = 0; FOR(k, 0, 8) { $ t += taps[k] * (a[i] >> k); } b[i] = t; }"),
        new Gain("HLS unroll", "unrolled by 4", 125, 400, "FOR(i, 0, n) { $ s *= i | 1; }"),
        new Gain(
            "lidc fuse",
            "fused with the one at line 12; that saves 1 read",
            110,
            200,
            "n &= 127; FOR(i, 0, n) b[i] = a[i] + 1; FOR(i, 0, n) { $ c[i] = b[i] ^ 5; }"),
        new Gain(
            "lidc fuse",
            "2 trips behind",
            115,
            200,
            "FOR(i, 0, 100) b[i] = a[i] + 1; FOR(i, 0, 100) { $ c[i] = b[i + 2]; }"),
        new Gain(
            "lidc fuse",
            "runs backwards",
            115,
            200,
            "FOR(i, 0, 100) s += a[i] * b[99 - i]; FOR(i, 0, 100) { $ s -= a[99 - i] ^ b[i]; }"),
        new Gain(
            "lidc overlap",
            "row by row",
            290,
            480,
            "FOR(i, 0, 12) FOR(j, 0, 20) b[20 * i + j] = a[20 * i + j] + 1; FOR(i, 0, 12) { $ FOR(j, 0, 20) c[20 * i + j] = b[20 * i + 19 - j]; }"),
        new Gain(
            "lidc rebalance",
            "product of 6 operands is regrouped",
            115,
            120,
            "FOR(i, 0, 100) { $ c[i] = a[i] * b[i] * (a[i] ^ 1) * (b[i] ^ 2) * (a[i] ^ 3) * (b[i] ^ 4); }"));
  }

  @ParameterizedTest
  @MethodSource("gains")
  void aRewriteSavesCyclesUnlessItIsForbidden(Gain gain) throws IOException {
    String body = gain.body().replace("$", "");
    String forbidden = gain.body().replace("$", "_Pragma(\"" + gain.pragma() + " off\")");
    assertThat(messages(body)).contains(gain.remark());
    assertThat(cycles(body)).isLessThanOrEqualTo(gain.most());
    assertThat(cycles(forbidden)).isGreaterThanOrEqualTo(gain.leastWithout());
  }

  static Stream<Case> forced() {
    return Stream.of(
        new Case(
            "unrolled by 3", "FOR(i, 0, n) { BY_3 t = a[i]; if (t & 1) b[i] = s; s = s * 3 + t; }"),
        new Case(
            "unrolled by 3",
            "int i = 0; for (; i < 11; i++) { BY_3 unsigned old = s; s = t + a[i]; t = old; } s += i;"),
        new Case(
            "unrolled by 3",
            "int i = 0; while (a[i] < 7 * n) { BY_3 FOR(j, 0, i) b[j] += i; if (c[i++] % 16 == 0) break; } s = i;"),
        new Case("as many trips as it can make", "FOR(i, 0, (n & 3)) { WHOLLY b[i] += s++; }"),
        new Case(
            "into its 4 trips",
            "FOR(i, 0, 4) { WHOLLY FOR(j, 0, i) { WHOLLY a[i] += a[j] + n; } }"),
        new Case(
            "2 trips behind",
            "n &= 127; FOR(i, 0, n) { t += a[i]; b[i] = t; } FOR(i, 0, n) { FUSE s = s * 3 + b[i + 2]; c[i] = s; }"),
        new Case(
            "1 trip behind",
            "FOR(i, 1, 20) b[i] = a[i - 1] + a[i + 1]; FOR(i, 1, 22) { FUSE a[i] = b[i]; }"),
        new Case(
            "3 trips behind",
            "FOR(i, 0, 23) s ^= a[i]; c[0] = n; FOR(i, 0, 20) { FUSE s ^= b[c[i] & 15] | 1; }"));
  }

  @ParameterizedTest
  @MethodSource("forced")
  void aForcedRewriteIsRightForAllTrips(Case forced) throws IOException {
    assertThat(messages(forced.body())).contains(forced.message()).doesNotContain("has no effect");
    run("sim", forced.body(), AWKWARD_TRIPS, HOSTILE);
  }

  static Stream<Case> refused() {
    return Stream.of(
        new Case("no small constant bound", "FOR(i, 0, n) { WHOLLY a[i] = 0; }"),
        new Case(
            "must be a positive integer",
            "FOR(i, 0, n) { _Pragma(\"HLS unroll factor=-2\") a[i] = 0; }"),
        new Case(
            "may touch a word",
            "FOR(i, 0, 50) b[i] = a[i]; FOR(i, 0, 50) { FUSE c[i] = b[49 - i]; }"),
        new Case(
            "may touch a word",
            "FOR(i, 0, 50) b[c[i] & 63] = i; FOR(i, 0, 50) { FUSE a[i] = b[i]; }"),
        new Case(
            "may touch a word", "FOR(i, 0, n) b[i] = a[i]; FOR(i, 0, n) { FUSE c[i] = b[i]; }"),
        new Case(
            "needs what the first leaves",
            "FOR(i, 0, 50) s += a[i]; FOR(i, 0, 50) { FUSE b[i] = s; }"),
        new Case(
            "needs what the first leaves",
            "FOR(i, 0, 50) a[i] = i; t = a[n]; FOR(i, 0, 50) { FUSE b[i] = t; }"),
        new Case(
            "same number of trips", "FOR(i, 0, 50) a[i] = i; FOR(i, 0, 70) { FUSE b[i] = a[i]; }"),
        new Case(
            "can be made shallower",
            "FOR(i, 0, n) { _Pragma(\"lidc rebalance\") c[i] = a[i] + b[i]; }"));
  }

  @ParameterizedTest
  @MethodSource("refused")
  void aPragmaThatCannotBeObeyedSaysWhy(Case refused) throws IOException {
    assertThat(run("sim", refused.body(), "9", "").err())
        .contains("has no effect", refused.message());
  }

  @Test
  void loopsThatWouldGainNothingStay() throws IOException {
    assertThat(messages("FOR(i, 0, 8) s += a[i]; FOR(i, 0, 8) t += b[i];"))
        .doesNotContain("unrolled", "fused");
  }

  @Test
  void aCarriedFactorIsMultipliedLast() throws IOException {
    String loop = "FOR(i, 0, n) { %s s = s * a[i] * b[i]; }";
    assertThat(cycles(loop.formatted(""))).isLessThan(420);
    assertThat(cycles(loop.formatted("_Pragma(\"lidc rebalance off\")"))).isGreaterThan(800);
    assertThat(messages(loop.formatted(""))).contains("the loop carries joins last");
    assertThat(cycles("_Pragma(\"lidc rebalance off\")" + loop.formatted(""))).isGreaterThan(800);
  }

  static Stream<String> independent() {
    return Stream.of(
        "FOR(i, 0, 100) a[i] = t = t * n + 1; FOR(i, 128, 208) a[i] = s = s * n + 1;",
        "a[0] = n; s = one(a, n) + other(a, n); a[99] = 4;",
        "s = copied(a, n) + copied(b, n);");
  }

  @ParameterizedTest
  @MethodSource("independent")
  void independentLoopsAndCallsRunSideBySide(String body) throws IOException {
    assertThat(cycles(body)).isBetween(400, 530);
    run("sim", body, AWKWARD_TRIPS, HOSTILE);
  }

  @Test
  void icarusAgrees() throws IOException {
    String body =
        "n &= 127; FOR(i, 0, n) b[i] = a[i] + 1; FOR(i, 0, n) { FUSE c[i] = b[i + 1]; } FOR(i, 1, n) { BY_3 s += a[i]; }";
    assertThat(run("cosim", body, AWKWARD_TRIPS, "--simulator icarus").err())
        .contains("all results match");
  }

  private int cycles(String body) throws IOException {
    return run("sim", body, "100", "--json -").json().get("cycles").asInt();
  }

  private String messages(String body) throws IOException {
    return run("compile", body, "100", "-o " + folder.resolve("kernel.v")).err();
  }

  private Run run(String command, String body, String trips, String options) throws IOException {
    Path source = Files.writeString(folder.resolve("kernel.c"), PROGRAM.formatted(body, trips));
    return Run.of(command, source, "--top kernel --latency mul=4", options).succeeded();
  }
}
