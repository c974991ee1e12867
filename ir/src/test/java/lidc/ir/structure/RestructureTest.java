package lidc.ir.structure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import lidc.ir.cdfg.Function;
import lidc.ir.opt.Evaluator;
import lidc.ir.region.RegionPrinter;
import lidc.ir.region.Regions;
import lidc.ir.text.CdfgParser;
import lidc.ir.verify.CdfgVerifier;
import org.junit.jupiter.api.Test;

class RestructureTest {
  private static final String WHILE_LOOP =
      """
      func @f(%n: i32) -> i32 {
      entry:
        jump head
      head: loop while line 3
        %i = phi i32 [entry: 0], [body: %next]
        %more = slt %i, %n
        branch %more, body, exit
      body:
        %next = add i32 %i, 1
        jump head
      exit:
        return %i
      }
      """;

  private static String restructured(String text) {
    Function function = CdfgParser.parseFunction(text);
    new Restructure().run(function);
    CdfgVerifier.verify(function);
    return RegionPrinter.print(function);
  }

  @Test
  void theNextValueOfAWhileLoopIsNotChosenByItsTest() {
    assertThat(restructured(WHILE_LOOP))
        .isEqualTo(
            """
            func @f(%n) {
              loop while.line3 {
                %i = carry i32 0, %next
                %more = slt i1 %i, %n
                if %more {
                  %next'2 = add i32 %i, 1
                }
                %next = merge i32 %next'2, undef
              } while %more
              return %i
            }
            """);
  }

  @Test
  void codeAfterAShortCircuitIsNotGuarded() {
    assertThat(
            restructured(
                """
                func @f(%a: i1, %b: i1, %x: i32) -> i32 {
                entry:
                  branch %a, second, join
                second:
                  branch %b, then, join
                then:
                  %y = add i32 %x, 1
                  jump join
                join:
                  %z = phi i32 [entry: %x], [second: %x], [then: %y]
                  %r = mul i32 %z, %z
                  return %r
                }
                """))
        .endsWith("\n  %r = mul i32 %z'2, %z'2\n  return %r\n}\n");
  }

  @Test
  void aFunctionThatNeverEndsGetsAReturn() {
    assertThat(restructured("func @f() -> i32 {\nentry:\n  jump spin\nspin:\n  jump spin\n}\n"))
        .contains("loop goto.line", "} while 1\n  return undef");
  }

  @Test
  void aLongSequenceNeedsNoDeepStack() {
    var text = new StringBuilder("func @f(%p: i1) {\n");
    int diamonds = 10_000;
    for (int i = 0; i < diamonds; i++) {
      text.append(
          String.format(
              Locale.ROOT, "b%d:\nbranch %%p, t%1$d, b%d\nt%1$d:\njump b%2$d\n", i, i + 1));
    }
    Function function = CdfgParser.parseFunction(text + "b" + diamonds + ":\n  return\n}\n");
    new Restructure().run(function);
    assertThat(Regions.of(function).steps()).hasSize(diamonds);
    new ConvertIfs().run(function);
    assertThat(Regions.of(function).steps()).isEmpty();
  }

  @Test
  void aLoopWithManyExitsStaysLinearInSize() {
    var text = new StringBuilder("func @f(%k: i32) -> i32 {\nentry:\njump b0\n");
    int exits = 100;
    for (int i = 0; i < exits; i++) {
      text.append(
          "b#:\n%p# = eq %k, #\nbranch %p#, t#, NEXT\nt#:\n%v# = add i32 %k, #\nreturn %v#\n"
              .replace("#", Integer.toString(i))
              .replace("NEXT", "b" + (i + 1) % exits));
    }
    Function function = CdfgParser.parseFunction(text + "}\n");
    new Restructure().run(function);
    assertThat(function.instructions()).hasSizeLessThan(10 * exits);
    assertThat(Evaluator.run(function, 10 * exits, 77).orElseThrow().results())
        .containsExactly(154L);
  }
}
