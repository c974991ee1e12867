package lidc.ir.flow;

import static org.assertj.core.api.Assertions.assertThat;

import lidc.ir.cdfg.Function;
import lidc.ir.text.CdfgParser;
import lidc.ir.text.CdfgPrinter;
import org.junit.jupiter.api.Test;

class SsaRepairTest {
  private static final String BYPASS =
      """
      func @f(%c: i1, %a: i32) -> i32 {
      entry:
        branch %c, then, join
      then:
        %x = add i32 %a, 1
        jump join
      join:
      TAIL
      }
      """;

  @Test
  void aUseThatItsDefinitionDoesNotDominateGetsAPhi() {
    Function function = CdfgParser.parseFunction(BYPASS.replace("TAIL", "return %x"));
    String mended =
        BYPASS.replace("TAIL", "%x'2 = phi i32 [entry: undef], [then: %x]\nreturn %x'2");

    SsaRepair.restoreDominance(function);

    assertThat(CdfgPrinter.print(function))
        .isEqualTo(CdfgPrinter.print(CdfgParser.parseFunction(mended)));
  }

  @Test
  void aPhiOperandNeedsOnlyItsEdgeDominated() {
    Function function =
        CdfgParser.parseFunction(
            BYPASS.replace("TAIL", "%y = phi i32 [entry: 0], [then: %x]\nreturn %y"));
    String before = CdfgPrinter.print(function);

    SsaRepair.restoreDominance(function);

    assertThat(CdfgPrinter.print(function)).isEqualTo(before);
  }
}
