package lidc.frontend.preprocess;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import lidc.frontend.preprocess.PreprocessorOptions.Define;
import lidc.frontend.preprocess.PreprocessorOptions.Undefine;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PreprocessorTest {
  private final Diagnostics diagnostics = new Diagnostics();

  static Stream<Arguments> expansions() {
    return Stream.of(
        arguments("#define z z[0]\n#define id(a) a\nid(id(z))", "z [ 0 ]"),
        arguments("#define a b\n#define b a\na b", "a b"),
        arguments("#define f(x) x*g\n#define g(x) f(x)\nf(2)(9)", "2 * 9 * g"),
        arguments("#define f(x) <x>\nf + f\n(1)", "f + < 1 >"),
        arguments("#define c(a,b,d) x a##b##d\nc(1,,3) c(,,) c(,4,5 6)", "x 13 x x 45 6"),
        arguments("#define N 1\n#define c(a,b) a##b\n#define N2 ok\nc(N,2) c(<,<=)", "ok <<="),
        arguments(
            "#define s(x) #x\ns( a  +\n\"b\\n\" '\"' <: )", "\"a + \\\"b\\\\n\\\" '\\\"' <:\""),
        arguments("#define E\n#define s(x) #x\n#define t(x) s(x)\nt(a E+b)", "\"a +b\""),
        arguments("#define w(x) L## #x\nw(a)", "L\"a\""),
        arguments("#define p(f,...) q(f,##__VA_ARGS__)\np(1) p(1,2,3)", "q ( 1 ) q ( 1 , 2 , 3 )"),
        arguments("#define k(f,rest...) f(rest)\nk(a) k(a,(1,2),3)", "a ( ) a ( ( 1 , 2 ) , 3 )"),
        arguments("%:define d(a) a%:%:1 <::>\nd(x) <%%>", "x1 [ ] { }"),
        arguments("#define f(a) a\nf(\n#if 0\n1\n#else\n2\n#endif\n)", "2"),
        arguments("#if 0\n#if 1/0\n#bad don't\n#endif\n#elif 1\na\n#elif 1/0\nb\n#endif", "a"),
        arguments("#line 40 \"g.c\"\n__LINE__ __FILE__\n# 7 \"h.c\" 2\n__LINE__", "40 \"g.c\" 7"),
        arguments("in\\\r\nt a // b \\ \r\nc\r\n1e+3 a+++b", "int a 1e+3 a ++ + b"),
        arguments("__COUNTER__ __COUNTER__ __LIDC__", "0 1 1"),
        arguments("\"é\" é", "\"\303\251\" é"),
        arguments(
            "#define A 1\n#pragma push_macro(\"A\")\n#undef A\nA\n#pragma pop_macro(\"A\")\nA",
            "A 1"),
        arguments(
            "#define II 2\n#pragma HLS pipeline II=II\n#pragma x II", "HLS pipeline II=2 x II"),
        arguments(
            "#define N 4\n#define P(x) _Pragma(#x)\na P(lidc unroll N) b", "a lidc unroll 4 b"));
  }

  @ParameterizedTest
  @MethodSource("expansions")
  void expandsAsTheStandardSays(String source, String expected) {
    assertThat(spell(preprocess(source))).isEqualTo(expected);
    assertThat(diagnostics.all()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-1 > 0u",
        "(1 ? -1 : 0u) > 0",
        "1 + 2 * 3 == 7 && 1 << 40 > 0xffffffff",
        "-7 / 2 == -3 && -7 % 2 == -1 && -8 >> 1 == -4",
        "0xffffffffffffffff / 2 == 9223372036854775807",
        "1 || 1 / 0",
        "'a' == 97 && '\\n' == 10 && '\\377' < 0 && L'\\xff' == 255 && 'ab' == 0x6162",
        "010 == 8 && 0b11 == 3 && ~0 == -1 && !unknown",
        "defined __LIDC__ && !defined(unknown)",
        "__has_include(<sys/types.h>) && !__has_include(\"none.h\")"
      })
  void conditionHolds(String condition) {
    String source = "#if " + condition + "\nyes\n#endif\n#if !(" + condition + ")\nno\n#endif";
    assertThat(spell(preprocess(source))).isEqualTo("yes");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("\n#include \"none.h\"", "2:10: error: cannot find header 'none.h'"),
        arguments("#include", "1:2: error: expected \"FILE\" or <FILE>"),
        arguments("#if 1\n", "1:2: error: #if without #endif"),
        arguments("#endif", "1:2: error: #endif without #if"),
        arguments("#if 1\n#else\n#else\n#endif", "3:2: error: #else after #else"),
        arguments("#if 1 +\n#endif", "1:7: error: expected a value after '+'"),
        arguments("#if 1 % 0\n#endif", "1:7: error: division by zero"),
        arguments("#if 1.5\n#endif", "1:5: error: '1.5' is not an integer constant"),
        arguments("#error too  small", "1:2: error: #error too small"),
        arguments("#defin A", "1:2: error: unknown preprocessing directive #defin"),
        arguments("#define f(a,a)", "1:13: error: duplicate macro parameter 'a'"),
        arguments("#define f(a) #b", "1:14: error: '#' is not followed by a macro parameter"),
        arguments(
            "#define f(a) a\n f(1,2)", "2:2: error: macro 'f' takes 1 argument, but is given 2"),
        arguments("#define f(a) a\nf(1", "2:1: error: missing ')'"),
        arguments("#define f(a) a##+\nf(1)", "2:1: error: pasting '1' and '+'"),
        arguments("a /* b", "1:3: error: unterminated comment"),
        arguments("a = \"b;", "1:5: error: missing terminating \" character"),
        arguments("#if " + "(".repeat(9999), "limit of 256 levels"),
        arguments("#define f(a) a\n" + "f(".repeat(999) + ")".repeat(999), "limit of 256 levels"),
        arguments(
            "#define d(a) a a a a\n" + "d(".repeat(40) + "1" + ")".repeat(40), "6000000 tokens"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void rejectsWithALocatedMessage(String source, String expected) {
    assertThatThrownBy(() -> preprocess(source)).isInstanceOf(InputRejectedException.class);
    assertThat(diagnostics.all().get(0).render()).startsWith("t.c:").contains(expected);
  }

  @Test
  void aBodyStandsAtTheUseAndAnArgumentWhereItIs() {
    assertThat(preprocess("#define neg(x) -x\n/* é */ neg( a) \\\n  b").tokens())
        .map(token -> token.location() + " " + token.location().text())
        .containsExactly(
            "t.c:2:9 /* é */ neg( a) \\", "t.c:2:14 /* é */ neg( a) \\", "t.c:3:3   b");
  }

  @Test
  void onlyADifferentDefinitionIsWarnedAbout() {
    preprocess("#define A 1 + 2\n#define A 1  +  2\n#define A 3");
    assertThat(diagnostics.all()).map(d -> d.location().line()).containsExactly(3);
  }

  @Test
  void optionsApplyInOrderAndUserFilesAreListedOnce(@TempDir Path folder) throws IOException {
    Path library = Files.createDirectory(folder.resolve("my lib"));
    Path forced = Files.writeString(folder.resolve("forced.h"), "#define C F(3)");
    Path once = Files.writeString(library.resolve("once.h"), "#pragma once\nonce");
    Path main =
        Files.writeString(
            folder.resolve("main.c"),
            "#define H <once.h>\n#include H\n#include \"my lib/../my lib/once.h\"\n"
                + "#include \"stdbool.h\"\nA B C bool");
    var options =
        new PreprocessorOptions(
            List.of(library),
            List.of(new Define("A"), new Define("B=2"), new Undefine("B"), new Define("F(x)=x==x")),
            List.of(forced));

    Preprocessed result = new Preprocessor(options, diagnostics).preprocess(main);

    assertThat(spell(result)).isEqualTo("once 1 B 3 == 3 _Bool");
    assertThat(result.files()).containsExactly(main, forced, once);
  }

  @Test
  void aHeaderThatIncludesItselfIsRefused(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("self.h"), "#include \"self.h\"");
    var preprocessor = new Preprocessor(PreprocessorOptions.NONE, diagnostics);
    assertThatThrownBy(() -> preprocessor.preprocess(file))
        .isInstanceOf(InputRejectedException.class);
    assertThat(diagnostics.all().get(0).message()).contains("include guard");
  }

  @Test
  void printedTextGivesTheSameTokensAtTheSameLines() {
    Preprocessed first =
        preprocess(
            "#include <stdio.h>\n#define id(x) x\nid(a)b -id(-)1 /id(*) id(.)id(.). id(1)id(.)\n"
                + "\n\nc _Pragma(\"HLS unroll\") \"é\" id(L)\"s\"");
    Preprocessed second = preprocess(new String(first.text(), UTF_8));
    assertThat(placed(second)).isEqualTo(placed(first));
  }

  private static List<String> placed(Preprocessed unit) {
    return unit.tokens().stream()
        .map(token -> token.location().file() + token.location().line() + token.spelling())
        .toList();
  }

  private Preprocessed preprocess(String source) {
    return new Preprocessor(PreprocessorOptions.NONE, diagnostics).preprocess("t.c", source);
  }

  private static String spell(Preprocessed unit) {
    return unit.tokens().stream().map(Token::spelling).collect(joining(" "));
  }
}
