package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Opcode;
import lidc.ir.text.CdfgParser;
import lidc.ir.verify.CdfgVerifier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FastMathTest {
  private static final FastMath PASS = new FastMath(operation -> 3);

  private static String loop(String body) {
    return """
        func @f(%n: i32) -> f64 {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 1], [head: %next]
          %s = phi f64 [entry: 5.0], [head: %u]
          %x = sitof f64 %i
          BODY
          %next = add i32 %i, 1
          %more = slt %next, %n
          branch %more, head, exit
        exit:
          return %u
        }
        """
        .replace("BODY", body.replace(';', '\n'));
  }

  @Test
  void balancesAChainAndMultipliesByAReciprocal() {
    assertRewrites(
        List.of(PASS),
        """
        func @f(%a: f32, %b: f32, %c: f32, %d: f32) -> f32 {
        entry:
          %t = fadd f32 %a, %b
          %u = fsub f32 %t, %c
          %v = fsub f32 %u, %d
          %r = fdiv f32 %v, 10.0
          return %r
        }
        """,
        """
        func @f(%a: f32, %b: f32, %c: f32, %d: f32) -> f32 {
        entry:
          %0 = fadd f32 %b, %a
          %1 = fadd f32 %d, %c
          %v = fsub f32 %0, %1
          %r = fmul f32 %v, 0.1
          return %r
        }
        """);
  }

  /** Small whole numbers are exact in any order. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          4 | %u = fadd f64 %x, %s
          4 | %u = fsub f64 %s, %x
          4 | %u = fmul f64 %s, %x
          4 | %t = fsub f64 %s, %x; %u = fadd f64 %t, 7.0
          4 | %c = ne %i, 4; %t = fadd f64 %s, %x; %u = select f64 %c, %t, %s
          1 | %u = fsub f64 %x, %s
          1 | %u = fadd f64 %s, %s
          1 | %t = fmul f64 %s, 2.0; %u = fadd f64 %t, %x
          """)
  void splitsOnlyAnAccumulatorAndKeepsItsValue(int parts, String body) {
    Function original = CdfgParser.parseFunction(loop(body));
    Function split = CdfgParser.parseFunction(loop(body));

    PASS.run(split);

    CdfgVerifier.verify(split);
    assertThat(split.instructions())
        .filteredOn(each -> each.opcode() == Opcode.PHI && each.type().isFloat())
        .hasSize(parts);
    for (int n = 1; n < 12; n++) {
      assertThat(Evaluator.run(split, 20, n)).isEqualTo(Evaluator.run(original, 20, n));
    }
  }

  @Test
  void noOtherPassRegroupsFloats() {
    assertKeeps(new ShortenRecurrences(), loop("%t = fadd f64 %s, %x; %u = fadd f64 %t, %x"));
  }
}
