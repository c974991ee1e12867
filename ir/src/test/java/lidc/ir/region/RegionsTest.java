package lidc.ir.region;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import lidc.ir.cdfg.Function;
import lidc.ir.text.CdfgParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegionsTest {
  @Test
  void armsPreheadersAndExitsNeedNoBlocks() {
    Function function =
        CdfgParser.parseFunction(
            """
            func @f(%c: i1) -> i32 {
            entry:
              branch %c, join, head
            head: loop for line 2
              %i = phi i32 [entry: 0], [head: %next]
              %next = add i32 %i, 1
              %done = eq %next, 10
              branch %done, join, head
            join:
              %r = phi i32 [head: %next], [entry: 7]
              return %r
            }
            """);
    assertThat(RegionPrinter.print(function))
        .isEqualTo(
            """
            func @f(%c) {
              if %c {
              } else {
                loop for.line2 trips 10 {
                  %i = carry i32 0, %next
                  %next = add i32 %i, 1
                  %done = eq i1 %next, 10
                } until %done
              }
              %r = merge i32 7, %next
              return %r
            }
            """);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          two returns # branch %c, a, b;a:;return;b:;return
          a test at the top # jump h;h:;branch %c, a, x;a:;jump h;x:;return
          a join of three # branch %c, a, x;a:;branch %c, b, x;b:;jump x;x:;return
          two entries # branch %c, a, b;a:;jump b;b:;branch %c, a, x;x:;return
          a block that is not reached # return;a:;return
          """)
  void rejectsWhatIsNotStructured(String fault, String body) {
    Function function =
        CdfgParser.parseFunction("func @f(%c: i1) {\nentry:\n" + body.replace(';', '\n') + "\n}\n");
    assertThatThrownBy(() -> Regions.of(function))
        .as(fault)
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("f is not structured");
  }
}
