package lidc.e2e;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which memories and shared circuits a kernel's objects and functions become. */
class MemoriesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "struct { int a; char b[2]; } s = {i, {1, 2}}, t = s; return t.a + t.b[1];        | ''",
        "int a[2] = {i, j}, *p = j ? &a[0] : &i; *p += 1; return a[0] + i;               | ''",
        "int a[8], b[8], *p = j ? a : b; p[i] = 1; return a[j] + b[j];                   | a: inside i32[8], b: inside i32[8]",
        "struct { char c; long l; } s[8]; s[i].c = 1; s[j].l = 2; return s[j].c + s[i].l; | s_at0: inside i8[8], s_at8: inside i64[8]",
        "int a[8]; a[i] = j; return ((char *)a)[j];                                      | a: inside i8[32]",
        "static struct { short n, m; } s; s.n += i; return s.n;                          | s_at0: register i16[1]"
      })
  void objectsStayApartAndSmallOnesAreRegisters(String body, String memories) throws IOException {
    String kernel =
        Run.of("compile --stop-after extract-kernel", source("int k(int i, int j) {" + body + "}"))
            .succeeded()
            .out();
    assertThat(
            kernel
                .lines()
                .filter(line -> line.startsWith("memory $"))
                .map(line -> line.substring("memory $".length()))
                .sorted()
                .collect(joining(", ")))
        .isEqualTo(memories);
  }

  @Test
  void aWalkingPointerCostsNoMoreCyclesThanAnIndex() throws IOException {
    String heading = "int k(const int a[100]) { int s = 0; ";
    long indexed = cycles(heading + "for (int i = 0; i < 100; i++) s += a[i]; return s; }");
    assertThat(cycles(heading + "for (const int *p = a; p < a + 100; ) s += *p++; return s; }"))
        .isEqualTo(indexed);
  }

  @Test
  void moreCallsOfALargeFunctionAddLittleArea() throws IOException {
    assertThat(luts(16, "")).isLessThan(2 * luts(4, ""));
    assertThat(luts(16, "\n#pragma HLS inline\n"))
        .isGreaterThan(3 * luts(4, "\n#pragma HLS inline\n"));
  }

  private long luts(int calls, String pragma) throws IOException {
    String large =
        "static int mix(int x) {"
            + pragma
            + "x = (x ^ x >> 3) + (x << 2);".repeat(90)
            + "return x; }";
    Path source = source(large + "int k(int x) {" + "x = mix(x);".repeat(calls) + "return x; }");
    return Run.of("compile --json - -o", folder.resolve("k.v"), source)
        .succeeded()
        .json()
        .get("area")
        .get("luts")
        .asLong();
  }

  private long cycles(String text) throws IOException {
    return Run.of("sim --json -", source(text)).succeeded().json().get("cycles").asLong();
  }

  private Path source(String text) throws IOException {
    return Files.writeString(folder.resolve("k.c"), text);
  }
}
