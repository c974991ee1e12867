package lidc.frontend.lid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.stream.Stream;
import lidc.ir.source.InputRejectedException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RejectionsTest {
  private static final String DEFINITIONS =
      """
      system S { in x: 8 out y: 8; } ==> expected ';' before 'out'
      system S { in x: ; } ==> expected an expression before ';'
      system S { inn x: 8; } ==> 'inn' does not start a statement; did you mean 'in'?
      system S { ==> expected a statement or '}' at end of input
      sytsem S { } ==> expected 'param', 'import', 'block', 'chain' or 'system' before 'sytsem'
      block B = verilog "a.v" a; ==> expected 'c', 'stallable', 'elastic' or 'fixed' before 'verilog'
      /* system ==> unterminated comment
      import "absent.lid"; ==> no such file
      param A = B; param B = A + 1; ==> dependency cycle: A -> B -> A
      param A = 1 / (2 - 2); ==> division by zero
      param A = 1 << 200 << 200; ==> this number is too large
      param WIDTH = 1; param A = WIDHT; ==> unknown parameter 'WIDHT'; did you mean 'WIDTH'?
      system S { } system T { } ==> the top could be 'S' or 'T'; choose one with --top
      system S { } ==> system 'S' has no channels
      system S { t: T; } system T { s: S; } ==> 'S' contains itself: S -> T -> S
      system S(N = 0) { s: S(N = N + 1); } ==> does a recursion not end?
      system S { for i in 0..2000000000 { } } ==> the system is too large
      system S { p[0..999][0..999]: Pass; } ==> the system is too large
      system W { in a: 8; out y: 8; a -> y; } system S { w: W; w.y -> w.a; } ==> drives itself
      system S { clock c period 0; } ==> a period in picoseconds must be at least 2
      block B = c "absent.c" f; ==> no such file
      block B = stallable "absent.v" pass; ==> no such file
      block B = stallable "blocks.v" pas; ==> did you mean 'pass'?
      block B = stallable "blocks.v" pass { in b: 8; out y: 8; } ==> module 'pass' has no port 'b'
      block B = stallable "blocks.v" pass { out y: 8; } ==> input 'a' of module 'pass' is not connected
      block B = stallable "blocks.v" pass { in a: 8; in y: 8; } ==> is an output, not an input
      block B = stallable "blocks.v" pass { in a: 8 rate 2; out y: 8; } ==> has 8 bits, not 16
      block B(N = 8) = stallable "blocks.v" pass { in a: 8; out y: 8; } ==> has no parameter 'N'
      block B = stallable "blocks.v" pass { in a: 8; out y: 8; primed; } ==> only a 'registered' block
      block B = stallable "blocks.v" pass { hold 1; } ==> 'hold' has no meaning in a stallable block
      block B = stallable "blocks.v" pipe { in a: 8; out y: 8; } ==> has a clock but no enable
      block B = fixed "blocks.v" pipe { in a: 8; out y: 8; } ==> needs a 'latency'
      block B = fixed "blocks.v" pipe { in a: 8; out y: 8; latency -1; } ==> must be at least 0, not -1
      block B = fixed "blocks.v" pipe { in a: 8; out y: 8; latency 1; hold 3; interval 2; } ==> required in [0,3)
      chain C { p: Pass; } ==> a chain holds only fixed blocks and chains
      chain C { p: Pipe; p.y -> p.a; } ==> 'p.y' depends on itself
      chain C { p: Pipe(L = q.latency); q: Pipe(L = p.latency); } ==> dependency cycle: p -> q -> p
      chain C { in a: 8; out y: 8; p: Pipe(L = 3); a -> p.a; p.y -> y; latency 2; } ==> available in [3,4), but required by 'y' in [2,3)
      chain C { in a: 8; out y: 8; p: Pipe(I = 3, H = 3); a -> p.a; p.y -> y; hold 1; } ==> available in [0,1), but required by 'p.a' in [0,3)
      chain C { in a: 8; out y: 8; p: Pipe(I = 3); a -> p.a; p.y -> y; interval 2; } ==> busy in [0,3), but at interval 2 it is required again in [2,5)
      """;
  private static final String STATEMENTS =
      """
      x -> y; out z: 8; ==> port 'z' is open: no channel drives it
      x -> y; p: Pass; x -> p.a; ==> port 'p.y' is open: no channel reads it
      x -> y; x -> y; ==> 'y' has two drivers
      x -> y; out z: 9; x -> z; ==> width mismatch: 'x' has 8 bits, but 'z' has 9
      x -> y { width 7; } ==> the channel has 7 bits, but its ports have 8
      y -> x; ==> a channel cannot start at the output 'y'
      x -> y; in x: 8; ==> 'x' is declared twice
      x -> y; in z: 65; ==> a width must be at most 64, not 65
      p: Pas; ==> did you mean 'Pass'?
      p: Pass(V = 1); ==> 'Pass' has no parameter 'V'; expected 'W'
      p: Pair; ==> parameter 'L' of 'Pair' needs a value
      p: Pass on fast; ==> unknown clock 'fast'
      p: Pass; x -> p; ==> 'p' is an instance
      p: Pass; x -> p.b; ==> 'p' has no port 'b'; expected 'a'
      p[0..2]: Pass; x -> p[3].a; ==> the array goes from 'p[0]' to 'p[2]'
      p: Pass; x -> p.a { rates 1:2; } p.y -> y; ==> 'p.a' has rate 1, not 2
      x -> y { latency 1 } ==> expected ';' before '}'
      x -> y { latancy 1; } ==> did you mean 'latency'?
      x -> y { latency 1.5; } ==> expected an integer, not 1.5
      x -> y { latency 1; delay 2; } ==> not both
      x -> y { delay 100000000000; } ==> repeaters must be at most 4096
      x -> y { tokens 256; } ==> 256 does not fit in 8 bits
      x -> y { link credits; } ==> did you mean 'credit'?
      x -> y { link credit; marking 1; } ==> only a 'relay' link has a marking
      x -> y { latency 2; marking 1, 1; } ==> needs a marking of 3 entries, not 2
      x -> y { latency 1; marking 3, 0; } ==> must be at most 2, not 3
      x -> y { marking 3; queue 1; } ==> must be at most 2, not 3
      x -> y { marking 1; tokens 1, 2; } ==> the marking places 1 tokens, but the channel has 2
      """;

  @TempDir Path folder;

  static Stream<String> faults() {
    return Stream.concat(
        DEFINITIONS.lines(),
        STATEMENTS
            .lines()
            .map(line -> "system S { in x: 8; out y: 8; " + line.replace("==>", "} ==>")));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void oneFaultGetsOneMessageAtItsLine(String fault) {
    String[] sides = fault.split(" ==> ", 2);
    assertThat(new Sketch(folder).rejection("\n" + sides[0]))
        .singleElement()
        .asString()
        .startsWith("2: ")
        .contains(sides[1]);
  }

  @ParameterizedTest
  @CsvSource({
    "'', starts with its version",
    "system S {}, starts with its version",
    "lid 2 ?, reads version 1"
  })
  void theVersionComesFirst(String text, String message) {
    var sketch = new Sketch(folder);
    assertThatThrownBy(() -> sketch.reader(sketch.write("v.lid", text)))
        .isInstanceOf(InputRejectedException.class);
    assertThat(sketch.messages()).singleElement().asString().contains(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"(", "1 + ", "-"})
  void anEndlessExpressionIsRejected(String part) {
    assertThat(new Sketch(folder).rejection("param A = " + part.repeat(100_000) + "1;"))
        .containsExactly("1: this is too long, or nested too deeply");
  }
}
