package lidc.ir.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Program;
import lidc.ir.verify.CdfgVerifier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CdfgTextTest {
  @Test
  void programRoundTrips() {
    String text =
        """
        cdfg 1
        static @table: u8[16] const = "0102" [8: @sum, 0]
        external @gain: f32
        func @printf(%format: ptr to i8*) -> i32 visible variadic

        func @sum(%a: ptr to i32[8], %n: u32, %s: ptr to void/12) -> i32 visible {
          pragma interface port=a mode="two &quot;words&quot;"
          local @gain'2: f64[2]
        entry:
          jump head
        head: loop for line 3
          pragma unroll factor=2
          %i = phi i32 [entry: undef], [head: %i'2]
          %i'2 = add i32 %i, -1
          %0 = slt 5, %n
          branch %0, head, exit
        exit:
          %1 = volatile load f32 @gain
          %2 = fmul f32 %1, 1.0E-10
          %3 = fadd f32 %2, 0x7f800000
          store @gain'2, f64 -0.0
          %4 = eq i8 1, i8 2
          %5 = call i32 @printf, @table, i64 7
          return 0
        }
        """;
    Program program = CdfgParser.parseProgram(text);
    CdfgVerifier.verify(program);
    assertThat(CdfgPrinter.print(program)).isEqualTo(text);
  }

  @Test
  void kernelRoundTrips() {
    String text =
        """
        cdfg 1
        kernel @bump
        memory $a: outside i32[8]
        memory $step: inside i32[2] = 1, 10
        external @last: i32
        input i: u3 parameter 1
        output result: i32 result
        output last: i32 reference global @last
        array $a: i32[8] read written parameter 0

        func @bump(%i: u3) {
        entry:
          %old = read i32 $a, %i
          %0 = read i32 $step, 1
          write $a, %i, %0
          return %old, 4
        }
        """;
    Kernel kernel = CdfgParser.parseKernel(text);
    CdfgVerifier.verify(kernel);
    assertThat(CdfgPrinter.print(kernel)).isEqualTo(text);
  }

  @Test
  void functionDeclaresWhatItNames() {
    String text =
        """
        cdfg 1
        static @g: i32
        func @tick()

        func @f() {
        entry:
          store @g, i32 1
          call void @tick
          return
        }
        """;
    assertThat(CdfgPrinter.print(CdfgParser.parseFunction(text))).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          %x = add i32 %y, 1  | 3:14: error: '%y' is not defined
          %a = add i32 %a, 1  | 3:1: error: '%a' is defined twice
          %x = plus i32 %a, 1 | 3:6: error: expected an operation, not 'plus'
          %x = add i99 %a, 1  | 3:10: error: expected a type, not 'i99'
          %x = zext i64 1     | 3:15: error: this operand needs a type
          %x = add i32 %a, 1z | 3:18: error: '1z' is not a value of type i32
          %x = add i32 %a 1   | 3:17: error: expected the end of the line
          jump nowhere        | 3:6: error: 'nowhere' is not defined
          """)
  void badTextIsLocated(String line, String message) {
    assertThatThrownBy(
            () -> CdfgParser.parseFunction("func @f(%a: i32) {\nentry:\n" + line + "\n}"))
        .hasMessageContaining(message);
  }

  @Test
  void laterVersionIsRefused() {
    assertThatThrownBy(() -> CdfgParser.parseProgram("cdfg 2")).hasMessageContaining("version 1");
  }
}
