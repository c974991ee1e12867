package lidc.sim.libc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Program;
import lidc.ir.source.Diagnostics;
import lidc.ir.text.CdfgParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LibraryTest {
  @Test
  void randGivesTheSequenceOfGlibcInEveryRun() {
    try (var c = new LibraryCaller("rand srand");
        var other = new LibraryCaller("rand")) {
      assertThat(c.call("rand")).isEqualTo(1804289383);
      assertThat(c.call("rand")).isEqualTo(846930886);
      c.call("srand", 42);
      assertThat(c.call("rand")).isEqualTo(71876166);
      assertThat(other.call("rand")).isEqualTo(1804289383);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "strtol, ' -12x', 10, -12, x",
    "strtol, 0x1fg, 0, 31, g",
    "strtol, 0xg, 16, 0, xg",
    "strtol, 0179, 0, 15, 9",
    "strtol, +, 10, 0, +",
    "strtol, 9223372036854775808, 10, 9223372036854775807, ''",
    "strtoul, 99999999999999999999, 10, -1, ''",
    "strtoul, -2, 10, -2, ''"
  })
  void readsIntegers(String function, String text, int base, long value, String rest) {
    try (var c = new LibraryCaller(function)) {
      long end = c.buffer(8);
      assertThat(c.call(function, text, end, base)).isEqualTo(value);
      assertThat(c.string(c.load(end, 8))).isEqualTo(rest);
    }
  }

  @ParameterizedTest
  @CsvSource({"-.5e1x, -5, x", "1e+, 1, e+", "0x1.8p1, 3, ''", "INFx, Infinity, x", "-., 0, -."})
  void readsFloats(String text, double value, String rest) {
    try (var c = new LibraryCaller("strtod")) {
      long end = c.buffer(8);
      assertThat(c.call("strtod", text, end)).isEqualTo(Double.doubleToLongBits(value));
      assertThat(c.string(c.load(end, 8))).isEqualTo(rest);
    }
  }

  @Test
  void scanfCountsWhatItStored() {
    try (var c = new LibraryCaller("sscanf")) {
      long number = c.buffer(4);
      long word = c.buffer(8);
      long real = c.buffer(4);
      assertThat(c.call("sscanf", " 123ab,2.5", "%2d%*d%[a-c],%f", number, word, real))
          .isEqualTo(3);
      assertThat(c.load(number, 4)).isEqualTo(12);
      assertThat(c.string(word)).isEqualTo("ab");
      assertThat(c.load(real, 4)).isEqualTo(Float.floatToIntBits(2.5f));
      assertThat(c.call("sscanf", "x", "%d", number)).isZero();
      assertThat(c.call("sscanf", " ", "%d", number)).isEqualTo(-1);
    }
  }

  @Test
  void filesCanBeWrittenAppendedAndReadBack(@TempDir Path folder) throws IOException {
    try (var c =
        new LibraryCaller("fopen fputs fclose fgets fseek ftell feof fgetc ungetc", folder)) {
      assertThat(c.call("fopen", "data", "r")).isZero();
      long file = c.call("fopen", "data", "w+");
      c.call("fputs", "one\ntwo\n", file);
      c.call("fseek", file, 0, 0);
      assertThat(c.string(c.call("fgets", c.buffer(9), 9, file))).isEqualTo("one\n");
      c.call("ungetc", c.call("fgetc", file), file);
      assertThat(c.call("ftell", file)).isEqualTo(4);
      c.call("fputs", "TWO\n", file);
      assertThat(c.call("fgetc", file)).isEqualTo(-1);
      assertThat(c.call("feof", file)).isEqualTo(1);
      c.call("fclose", file);
      c.call("fputs", "left open", c.call("fopen", "data", "a"));
      assertThatThrownBy(() -> c.call("fgetc", file)).hasMessageContaining("is not open");
    }
    assertThat(Files.readString(folder.resolve("data"))).isEqualTo("one\nTWO\nleft open");
  }

  @Test
  void heapKeepsContentsAndCatchesMisuse() {
    try (var c = new LibraryCaller("strdup realloc free malloc strlen")) {
      long old = c.call("strdup", "abc");
      assertThat(c.string(c.call("realloc", old, 100))).isEqualTo("abc");
      assertThat(c.call("malloc", -1)).isZero();
      assertThatThrownBy(() -> c.call("free", old)).hasMessageContaining("freed before");
      assertThatThrownBy(() -> c.call("strlen", old)).hasMessageContaining("dangling");
    }
  }

  @Test
  void strtokSkipsEmptyFields() {
    try (var c = new LibraryCaller("strtok")) {
      assertThat(c.string(c.call("strtok", ",a,,bc", ","))).isEqualTo("a");
      assertThat(c.string(c.call("strtok", 0, ","))).isEqualTo("bc");
      assertThat(c.call("strtok", 0, ",")).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "round, -2.5, -3",
    "round, 0.49999999999999994, 0",
    "log2, 536870912, 29",
    "rint, 2.5, 2"
  })
  void mathIsExactWhereItCanBe(String function, double argument, double expected) {
    try (var c = new LibraryCaller(function)) {
      assertThat(Double.longBitsToDouble(c.call(function, argument))).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "__builtin_clz, 1, 31",
    "__builtin_clzll, 1, 63",
    "__builtin_ctz, 0, 32",
    "__builtin_popcountl, -1, 64",
    "__builtin_bswap32, 1, 16777216",
    "__builtin_abs, -3, 3"
  })
  void builtinsKnowTheirWidth(String function, long argument, long expected) {
    try (var c = new LibraryCaller(function)) {
      assertThat(c.call(function, argument)).isEqualTo(expected);
    }
  }

  @Test
  void qsortCallsBackAndExitEndsMain() {
    Program program =
        CdfgParser.parseProgram(
            """
            static @text: u8[6] = "6461656362"
            func @qsort()
            func @puts()
            func @exit()
            func @order(%a: ptr, %b: ptr) -> i32 {
            entry:
              %x = load i8 %a
              %y = load i8 %b
              %d = sub i8 %x, %y
              %r = sext i32 %d
              return %r
            }
            func @main(%argc: i32) -> i32 {
            entry:
              call void @qsort, @text, i64 5, i64 1, @order
              call void @puts, @text
              call void @exit, %argc
              return 0
            }
            """);
    var out = new ByteArrayOutputStream();
    try (var runtime = new CRuntime(program, Console.writingTo(out), new Diagnostics())) {
      Function main = program.definition("main").orElseThrow();
      assertThat(runtime.runMain(main, List.of("sort", "x"))).isEqualTo(2);
    }
    assertThat(out.toString(UTF_8)).isEqualTo("abcde\n");
  }
}
