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
import org.junit.jupiter.params.provider.ValueSource;

/** Speculation and early evaluation. Every run compares the circuit with the C program. */
class SteeringTest {
  /** In {@code body}, a {@code $} stands where a pragma goes. */
  record Gain(String pragma, String remark, int most, int leastWithout, String body) {}

  record Refusal(String reason, String body) {}

  /** The arrays are no power of two long, so a read past their end gives X in Icarus. */
  private static final String PROGRAM =
      """
      #define FOR(i, from, to) for (int i = from; i < to; i++)
      int kernel(int a[200], int b[200], int c[200], int n) {
        int s = 1, k = 0;
        %s
        return s ^ k;
      }
      int main(void) {
        static int a[200], b[200], c[200];
        int calls[][2] = {%s};
        unsigned state = 1;
        FOR(call, 0, sizeof calls / sizeof *calls) {
          FOR(i, 0, 200) {
            state = state * 1664525 + 1013904223;
            a[i] = (state >> 16) %% 100 < calls[call][1] ? 1000 : 1 + i %% 3, b[i] = 1 + i %% 7;
          }
          kernel(a, b, c, calls[call][0]);
        }
        return 0;
      }
      """;

  /** Each call has its {@code n}, and the percentage of {@code a} that is large. */
  private static final String FRIENDLY = "{200, 0}";

  private static final String HOSTILE =
      "{200, 0}, {0, 0}, {1, 0}, {1, 100}, {2, 50}, {30, 100}, {200, 50}, {37, 5}";
  private static final String OPTIONS = "--top kernel --period 8 --latency mul=4";

  private static final String SEARCH =
      "for (; k < n && a[k] * b[k] < 1000; k++) { $ c[k] = s += k; }";
  private static final String TWO_EXITS =
      "for (; k < n; k++) { $ if (a[k] * b[k] > 5000) break; c[k]++; if (a[k] * 0.5f > 99) return -k; if (b[k] > 3) s++; }";
  private static final String GUESS =
      "FOR(i, 0, n) { $ if ((s & 7 | 1) * a[i] > 999) s ^= i; else s += b[i]; c[i] = s; }";
  private static final String TWO_GUESSES =
      "for (; k < n; k++) { $ if ((s & 7 | 1) * a[k] > 999) { s *= k; c[k] = s; } else s++; if ((s & 3 | 1) * a[k] == 3000) k += 2; }";
  private static final String RARE_LOOP =
      "FOR(i, 0, n) { $ if ((s & 7 | 1) * a[i] > 999) { do s = (s + 1 & 63) + 1; while (b[s] != 2); } else s++; }";
  private static final String RARE_PRODUCT =
      "FOR(i, 0, n) { $ int m = s * b[i]; s = a[i] > 99 ? m : s ^ i; }";
  private static final String SHARED_PRODUCT =
      "FOR(i, 0, n) { $ c[i] = k = s * b[i]; s = a[i] < 99 ? s ^ i : k; }";
  private static final String SHORT_CIRCUIT =
      "FOR(i, 0, n) { $ s = (a[i] > 99) & (s * s > i) ? s ^ 5 : i; }";

  @TempDir Path folder;

  static Stream<Gain> gains() {
    String exit = "iterations start before the exit test is known";
    String guess = "iterations start on a guess of the test at line 4";
    String select = "select waits for its slow operand only when it needs it";
    return Stream.of(
        new Gain("speculate", exit, 220, 1000, SEARCH),
        new Gain("speculate", exit, 240, 1600, TWO_EXITS),
        new Gain("speculate", guess, 220, 800, GUESS),
        new Gain("speculate", guess, 220, 1600, TWO_GUESSES),
        new Gain("speculate", guess, 220, 800, RARE_LOOP),
        new Gain("early", select, 220, 800, RARE_PRODUCT),
        new Gain("early", select, 220, 800, SHARED_PRODUCT),
        new Gain(
            "early",
            "condition waits for its slow operand",
            220,
            800,
            "_Pragma(\"lidc speculate off\")" + SHORT_CIRCUIT));
  }

  @ParameterizedTest
  @MethodSource("gains")
  void anIterationTakesOneCycleUnlessThatIsForbidden(Gain gain) throws IOException {
    String body = with(gain.body(), "");

    assertThat(cycles(body, "--profile")).isLessThanOrEqualTo(gain.most());
    assertThat(cycles(with(gain.body(), gain.pragma() + " off"), "--profile"))
        .isGreaterThanOrEqualTo(gain.leastWithout());
  }

  @ParameterizedTest
  @MethodSource("gains")
  void aProfileThatIsWrongCostsOnlyTime(Gain gain) throws IOException {
    String body = with(gain.body(), "");
    Path profile = folder.resolve("profile.json");
    assertThat(run("analyze --profile-save " + profile, body, FRIENDLY).err())
        .contains(gain.remark());

    run(
        "sim --check-chain --verify-passes --stall 0.3 --jitter 3 --profile-use " + profile,
        body,
        HOSTILE);
  }

  @ParameterizedTest
  @ValueSource(strings = {TWO_EXITS, TWO_GUESSES})
  void wordsFromPastTheEndSteerNothingInIcarus(String body) throws IOException {
    assertThat(run("cosim --simulator icarus", with(body, "speculate"), HOSTILE).err())
        .doesNotContain("warning");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 19})
  void anyDepthIsRight(int depth) throws IOException {
    String body = with(TWO_GUESSES + SEARCH, "speculate depth=" + depth);
    assertThat(run("analyze", body, HOSTILE).err()).contains("remark: " + depth + " iteration");
    run("sim --check-chain", body, HOSTILE);
  }

  @Test
  void anExitIsSpeculatedWithoutAProfile() throws IOException {
    assertThat(cycles(with(SEARCH, ""), "")).isLessThanOrEqualTo(220);
  }

  @Test
  void aTestIsGuessedOnlyIfItIsKnownToBeOneSided() throws IOException {
    String body = with(GUESS, "");
    assertThat(run("analyze", body, FRIENDLY).err()).doesNotContain("guess");
    assertThat(run("analyze --profile", body, "{200, 50}").err()).doesNotContain("guess");
    String declared =
        body.replace("s ^= i;", "{ _Pragma(\"lidc branch probability=0.01\") s ^= i; }");
    assertThat(cycles(declared, "")).isLessThanOrEqualTo(220);
  }

  @Test
  void aLoopThatEndsAtOnceIsLeftAlone() throws IOException {
    String body = "FOR(i, 0, 190) { for (k = i; a[k] * b[k] < 3; k++) {} s += k; }";
    assertThat(run("analyze --profile", body, FRIENDLY).err()).doesNotContain("squashed");
  }

  @Test
  void aProductInTheUnselectedArmTakesNoTime() throws IOException {
    String body = "$ s = n > 5 ? n + 1 : n * n;";
    assertThat(cycles(with(body, ""), ""))
        .isEqualTo(cycles(with(body.replace("n * n", "n * n * n * n"), ""), ""));
    assertThat(cycles(with(body, "early off"), ""))
        .isGreaterThanOrEqualTo(cycles(with(body, ""), "") + 3);
  }

  @Test
  void anArmThatIsNearlyAlwaysTakenIsSteeredOnlyIfThatIsForced() throws IOException {
    assertThat(run("analyze --profile", with(RARE_PRODUCT, ""), "{200, 100}").err())
        .doesNotContain("slow operand");
    assertThat(run("analyze --profile", with(RARE_PRODUCT, "early"), "{200, 100}").err())
        .contains("slow operand");
  }

  static Stream<Refusal> refusals() {
    return Stream.of(
        new Refusal(
            "volatile access",
            with("for (; k < n; k++) { $ s += *(volatile int *)a; }", "speculate")),
        new Refusal(
            "inner loop might not end",
            with("for (; k < n; k++) { $ FOR(j, 0, b[k]) s ^= s * j; }", "speculate")),
        new Refusal(
            "at an index that it has read",
            with("for (; k < n; k++) { $ c[b[k]]++; }", "speculate")),
        new Refusal(
            "no select here waits",
            with("for (; k < n; k++) { $ s = a[k] > 5 ? s : k; }", "early")));
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void aPragmaThatCannotBeObeyedGetsItsReason(Refusal refusal) throws IOException {
    assertThat(run("sim", refusal.body(), FRIENDLY).err())
        .contains("has no effect", refusal.reason());
  }

  private static String with(String body, String pragma) {
    return body.replace("$", pragma.isEmpty() ? "" : "_Pragma(\"lidc " + pragma + "\")");
  }

  private long cycles(String body, String options) throws IOException {
    return run("sim --json - " + options, body, FRIENDLY).json().get("cycles").asLong();
  }

  private Run run(String command, String body, String calls) throws IOException {
    Path source = Files.writeString(folder.resolve("kernel.c"), PROGRAM.formatted(body, calls));
    return Run.of(command, OPTIONS, source).succeeded();
  }
}
