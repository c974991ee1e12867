package lidc.sim.libc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected texts are glibc's. */
class PrintfTest {
  private static String printf(Object... arguments) {
    try (var c = new LibraryCaller("printf")) {
      long count = c.call("printf", arguments);
      assertThat(c.output()).hasSize((int) count);
      return c.output();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "%d, -1, -1",
    "%u, -1, 4294967295",
    "%lu, -1, 18446744073709551615",
    "%lld, -9223372036854775808, -9223372036854775808",
    "%hhd, 200, -56",
    "%+05d, 42, +0042",
    "[%-5d], 42, [42   ]",
    "[%06.3d], -7, [  -007]",
    "[%.0d], 0, []",
    "%#.0o, 0, 0",
    "%#o, 8, 010",
    "%#06X, 171, 0X00AB",
    "%#x, 0, 0",
    "%p, 0, (nil)",
    "%+p, 16, +0x10",
    "[%3c]%%, 65, [  A]%",
    "%s, 0, (null)"
  })
  void formatsIntegers(String format, long value, String expected) {
    assertThat(printf(format, value)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "%f, -0.0, -0.000000",
    "%.0f, 2.5, 2",
    "%.2f, 1.005, 1.00",
    "%.20f, 0.1, 0.10000000000000000555",
    "%#.0f, 3, 3.",
    "%e, 0, 0.000000e+00",
    "%.2E, 9.999e99, 1.00E+100",
    "%g, 100000, 100000",
    "%g, 999999.5, 1e+06",
    "%g, 0.0001, 0.0001",
    "%g, 0.00001234, 1.234e-05",
    "%#g, 1, 1.00000",
    "%a, 1, 0x1p+0",
    "%a, 4.9e-324, 0x0.0000000000001p-1022",
    "%.0a, 1.5, 0x2p+0",
    "%012.2A, -10, -0X001.40P+3",
    "[%05f], Infinity, [  inf]",
    "%F, NaN, NAN"
  })
  void formatsFloatsFromTheirExactValue(String format, double value, String expected) {
    assertThat(printf(format, value)).isEqualTo(expected);
  }

  @Test
  void takesWidthAndPrecisionFromArguments() {
    assertThat(printf("[%*d|%.*s]", -4, 7, 2, "abc")).isEqualTo("[7   |ab]");
  }

  @Test
  void snprintfCutsTheTextButCountsAllOfIt() {
    try (var c = new LibraryCaller("snprintf")) {
      long buffer = c.buffer(4);
      assertThat(c.call("snprintf", buffer, 4, "%d", 123456)).isEqualTo(6);
      assertThat(c.string(buffer)).isEqualTo("123");
    }
  }

  @Test
  void missingArgumentIsLocated() {
    assertThatThrownBy(() -> printf("%d %d", 1))
        .hasMessageContaining("test.c:1:1: error: printf: too few arguments");
  }
}
