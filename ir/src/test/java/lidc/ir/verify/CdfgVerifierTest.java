package lidc.ir.verify;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.source.Location;
import lidc.ir.text.CdfgParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CdfgVerifierTest {
  private static final String FUNCTION =
      """
      func @f(%c: u1, %x: i32) -> i32 {
      entry:
        branch %c, arm, join
      arm:
        %y = add i32 %x, 1
        jump join
      join:
        %z = phi i32 [entry: %x], [arm: %y]
        return %z
      }
      """;

  private static final String KERNEL =
      """
      kernel @k
      memory $a: outside i32[4]
      input i: u2 parameter 1
      array $a: i32[4] read parameter 0
      func @k(%i: u2) {
      entry:
        %x = read i32 $a, %i
        return
      }
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          add i32 %x, 1 | add i32 %c, 1 | cannot make i32 of [i1, i32]
          add i32 %x, 1 | zext i32 %x   | cannot make i32 of [i32]
          add i32 %x, 1 | add i32 %y, 1 | is not dominated
          return %z     | return %y     | is not dominated
          [entry: %x]   | [entry: %y]   | is not dominated
          return %z     | return %c     | gives [i1] in place of [i32]
          [entry: %x],  | ''            | one operand for each predecessor
          jump join     | ''            | has no terminator
          jump join     | jump entry    | the entry has a predecessor
          """)
  void findsFaultsOfFunctions(String right, String wrong, String message) {
    CdfgVerifier.verify(CdfgParser.parseFunction(FUNCTION));
    Function broken = CdfgParser.parseFunction(FUNCTION.replace(right, wrong));
    assertThatThrownBy(() -> CdfgVerifier.verify(broken)).hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          read i32 $a, %i | load i32 0        | a kernel has no load
          $a, %i          | $a, i32 0         | cannot make i32 of [i32]
          read parameter  | written parameter | a has no read port
          input i: u2     | input i: u3       | differ from the inputs
          """)
  void findsFaultsOfKernels(String right, String wrong, String message) {
    CdfgVerifier.verify(CdfgParser.parseKernel(KERNEL));
    Kernel broken = CdfgParser.parseKernel(KERNEL.replace(right, wrong));
    assertThatThrownBy(() -> CdfgVerifier.verify(broken)).hasMessageContaining(message);
  }

  @Test
  void findsAUserThatWasNeverPlaced() {
    Function function = CdfgParser.parseFunction(FUNCTION);
    var stray = new Instruction(Opcode.ZEXT, Type.I64, List.of(), Location.NONE);
    stray.addOperand(function.parameters().get(1));
    assertThatThrownBy(() -> CdfgVerifier.verify(function)).hasMessageContaining("a user outside");
  }

  @Test
  void findsAUseOfAnErasedValue() {
    Function function = CdfgParser.parseFunction(FUNCTION);
    function.blocks().get(1).instructions().get(0).erase();
    assertThatThrownBy(() -> CdfgVerifier.verify(function)).hasMessageContaining("is not there");
  }
}
