package lidc.cli.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.frontend.CFrontEnd;
import lidc.frontend.library.HardwareLibrary;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Program;
import lidc.ir.source.Diagnostics;
import lidc.ir.verify.CdfgVerifier;
import lidc.sim.libc.CRuntime;
import lidc.sim.libc.Console;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The library's C sources, as the interpreter runs them. The test bench's library is the oracle.
 */
class HardwareLibraryTest {
  private static final String HEADERS =
      "#include <ctype.h>\n#include <math.h>\n#include <stdio.h>\n#include <stdlib.h>\n";

  private final Diagnostics diagnostics = new Diagnostics();

  @Test
  void characterClassesAndBuiltinsEqualTheTestBenchs() {
    String classes =
        each(
            "printf(\"%d \", @(c));",
            "isalnum isalpha isblank iscntrl isdigit isgraph islower isprint ispunct isspace",
            "isupper isxdigit tolower toupper");
    String counts =
        each(
            "printf(\"%d %d %d \", __builtin_@(x), __builtin_@l(x), __builtin_@ll(x));",
            "popcount parity clz ctz ffs");
    String others =
        each(
            "printf(\"%lx \", (long)@(x));",
            "abs labs llabs __builtin_bswap16 __builtin_bswap32 __builtin_bswap64");

    assertSameOutput(
        "int main(void) { for (int c = -128; c < 256; c++) {"
            + " long x = c * 0x9e3779b97f4a7c15 >> rand() % 64 << rand() % 64;"
            + " if (c & 1) x = c == 1 ? -1 : -x;"
            + (classes + counts + others + "puts(\"\"); } }"));
  }

  @ParameterizedTest
  @CsvSource({"double, '', 1075, 52", "float, f, 150, 23"})
  void exactMathEqualsTheTestBenchs(String type, String suffix, int range, int digits) {
    String calls =
        each("show(@$(x));", "fabs sqrt floor ceil trunc round rint nearbyint lround lrint")
            + each("show(@(x));", "isnan isinf isfinite signbit")
            + each("show(@$(x, y));", "copysign fmin fmax fmod")
            + "show(frexp$(x, &e)); show(e); show(modf$(x, &y)); show(y);"
            + "show(ldexp$(x, rand() % (2 * RANGE) - RANGE)); show(ldexp$(x, 2147483647));";

    assertSameOutput(
        "#define RANGE %d\n#define DIGITS %d\ntypedef %s real;\n".formatted(range, digits, type)
            + """
            void show(double x) { x == x ? printf("%a ", x) : printf("nan "); }
            real operand(void) {
              static const real special[] = {0, 0.5, 1, 1.5, 2.5, 0x1p63, INFINITY, NAN};
              real x = rand() % 3 ? rand() * 0x1p-31 + rand() * 0x1p-62 : special[rand() % 8];
              int scale = rand() % 2 ? 0 : rand() % 2 ? rand() % (DIGITS + 3) : rand() % (2 * RANGE) - RANGE;
              for (; scale > 0; scale--) x *= 2;
              for (; scale < 0; scale++) x /= 2;
              return rand() % 2 ? x : -x;
            }
            int main(void) {
              for (int i = 0, e; i < 500; i++) {
                real x = operand(), y = operand();
            """
            + calls.replace("$", suffix)
            + "puts(\"\"); } }");
  }

  @Test
  void aKernelWithoutLibraryCallsLeavesTheProgramAsItIs() {
    Program program = translate("int top(int x) { return x; } int main(void) { return abs(1); }");

    assertThat(HardwareLibrary.link(program, program.definition("top").orElseThrow()))
        .isSameAs(program);
  }

  @Test
  void aUsersDefinitionWinsButDoesNotChangeTheLibrary() {
    Program program =
        linked(
            """
            double round(double x) { return 7; }
            int main(void) { printf("%g %ld", round(2.5), lround(2.5)); }
            """);

    assertThat(output(program)).isEqualTo("7 3");
  }

  @Test
  void aFunctionIsReachedThroughATableOfPointers() {
    Program program =
        linked("int (*table[])(int) = {abs}; int main(void) { printf(\"%d\", table[0](-4)); }");

    assertThat(program.definition("abs").orElseThrow().has(Function.Trait.LIBRARY)).isTrue();
    assertThat(output(program)).isEqualTo("4");
  }

  @Test
  void aCallIsFittedToTheBodyIfItsDeclarationIsOld() {
    Program program = linked("int strlen(); int main(void) { printf(\"%d\", strlen(\"four\")); }");

    assertThat(output(program)).isEqualTo("4");
  }

  @Test
  void aFaultInsideTheLibraryIsShownAtTheUsersCall() {
    Program program =
        linked("char *strcat(char *, const char *);\nint main() { strcat(0, \"\"); }");

    assertThatThrownBy(() -> output(program)).hasMessageStartingWith("t.c:6:14: error:");
  }

  /** The statement once for each name, which takes the place of "@". */
  private static String each(String statement, String... names) {
    return Stream.of(String.join(" ", names).split(" "))
        .map(name -> statement.replace("@", name))
        .collect(Collectors.joining("\n"));
  }

  private void assertSameOutput(String source) {
    Program program = linked(source);

    assertThat(program.functions().stream().filter(f -> !f.isDefined()).map(Function::name))
        .isSubsetOf("printf", "puts", "rand", "memcpy", "memset");
    assertThat(output(program).lines().toList())
        .isNotEmpty()
        .containsExactlyElementsOf(output(translate(source)).lines().toList());
    assertThat(diagnostics.all()).isEmpty();
  }

  private Program translate(String source) {
    return CFrontEnd.translate("t.c", HEADERS + source, diagnostics);
  }

  private Program linked(String source) {
    Program parsed = translate(source);
    Program program = HardwareLibrary.link(parsed, parsed.definition("main").orElseThrow());
    CdfgVerifier.verify(program);
    return program;
  }

  private String output(Program program) {
    var printed = new ByteArrayOutputStream();
    try (var runtime = new CRuntime(program, Console.writingTo(printed), diagnostics)) {
      runtime.runMain(program.definition("main").orElseThrow(), List.of("t"));
    }
    return printed.toString(UTF_8);
  }
}
