package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecursionTest {
  private static final String COUNTDOWN =
      """
      int kernel(int n) {
        %s
        return n <= 0 ? 1 : kernel(n - 1) * 3 - n;
      }
      int main(void) { return kernel(%d) == 0; }
      """;

  @TempDir Path folder;

  private Path source(String text) throws IOException {
    return Files.writeString(folder.resolve("kernel.c"), text);
  }

  private String compile(String text) throws IOException {
    return Run.of("compile", source(text), "-o", folder.resolve("kernel.v")).succeeded().err();
  }

  // Each depth is also that of the deepest run.
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          int a, int b;      a == 0 ? b : 1 - f(a - 1, b);                    f(10, n);              11
          int a, int b;      a >= 9 ? b : 1 - f(a + 2, b);                    f(0, n);               6
          unsigned a, int b; a == 0 ? b : 1 - f(a / 2, b);                    f(n, n);               33
          int a, int b;      a == 0 ? b : 1 - f(a / 10, b);                   f(n, n);               11
          unsigned char a;   a == 0 ? 0 : 1 - f(a - 1);                       f(n);                  256
          int a, int b;      a == b ? 0 : 1 - f(a + 1, b);                    n > 0 && n < 9 ? f(0, n) : 0; 9
          int a, int b;      a < 2 ? b : f(a / 2, b) - f(a - a / 2, b);       f(100, n);             8
          int a, int b;      a >= b ? a : f(a, (a + b) / 2) - f((a + b) / 2 + 1, b); f(0, n & 1023); 11
          unsigned long a, unsigned long b; b - a < 2 ? a : f(a, a + (b - a) / 2) - f(a + (b - a) / 2, b); f(0, n & 63); 7
          """)
  void depthFollowsFromTheArguments(String parameters, String result, String call, int depth)
      throws IOException {
    assertThat(compile(program(parameters, result, call)))
        .contains("depth " + depth + " (inferred");
    assertThat(folder.resolve("kernel.v")).content().doesNotContain("status");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          int a;           a == 0 ? 0 : 1 - f(a - 2);               f(7)
          int a;           a == 0 ? 0 : 1 - f(a - 1);               n < 9 ? f(n) : 0
          int a;           a == 0 ? 0 : 1 - f(a >> 1);              f(n)
          unsigned char a; a > 254 ? 0 : 1 - f(a + 2);              f(0)
          int a, int b;    a >= b ? a : 1 - f((a + b) / 2, b);      f(0, 16)
          """)
  void noDepthIsInferredWhereTheBoundCanBeMissed(String parameters, String result, String call)
      throws IOException {
    assertThat(compile(program(parameters, result, call))).contains("depth 64 (the default");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a == 0 ? b : f(b % a, a)", "a < 2 ? b : a * f(a - 1, b)"})
  void tailCallsNeedNoStack(String result) throws IOException {
    assertThat(compile(program("int a, int b", result, "f(n, 12)"))).doesNotContain("stack");
  }

  @ParameterizedTest
  @CsvSource({"#pragma lidc stack depth=4, --stack-depth 9", "'', --stack-depth 4"})
  void stackHoldsExactlyItsDepth(String pragma, String option) throws IOException {
    Run full = Run.of("sim --check-chain " + option, source(COUNTDOWN.formatted(pragma, 3)));
    assertThat(full.succeeded().err()).contains("depth 4 (given").doesNotContain("warning");

    Run over = Run.of("sim " + option, source(COUNTDOWN.formatted(pragma, 4)));
    assertThat(over.exitCode()).isNotZero();
    assertThat(over.err()).containsPattern("error: .*stack");
  }

  private static String program(String parameters, String result, String call) {
    return "static int f(%s) { return %s; }\nint kernel(int n) { return %s; }\n"
        .formatted(parameters, result, call);
  }
}
