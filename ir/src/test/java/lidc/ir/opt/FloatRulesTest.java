package lidc.ir.opt;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import lidc.ir.cdfg.Function;
import lidc.ir.text.CdfgParser;
import lidc.ir.verify.CdfgVerifier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FloatRulesTest {
  /** Zeros, subnormals, 0.1f and its neighbours, 1, the largest float, infinities and NaNs. */
  private static final List<Integer> EDGES =
      List.of(
          0,
          0x80000000,
          1,
          0x807fffff,
          0x3dcccccc,
          0x3dcccccd,
          0x3dccccce,
          0x3f800000,
          0x7f7fffff,
          0x7f800000,
          0xff800000,
          0x7f800001,
          0xffc00002);

  /** In each row, {@code %a} and {@code %b} are {@code %x} and {@code %y} widened. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          f32 | %r = fdiv f32 %x, 8.0                              | fmul
          f32 | %r = fdiv f32 %x, 3.0                              | fdiv
          f32 | %r = fdiv f32 %x, 0x1                              | fdiv
          f32 | %r = fdiv f32 %x, 0.0                              | fdiv
          f32 | %r = fmul f32 %x, 1.0                              | fmul
          f32 | %r = fadd f32 0x7fc00005, %x                       | fadd
          f32 | %t = fadd f32 %x, %y; %r = fmul f32 1.0, %t        | fadd
          f32 | %t = fmul f32 %x, %y; %r = fsub f32 %t, 0.0        | fmul
          f32 | %t = fmul f32 %x, %y; %r = fadd f32 %t, 0.0        | fmul fadd
          f32 | %t = fadd f32 %x, 0.5; %r = fadd f32 %t, 0.5       | fadd fadd
          f32 | %t = fdiv f64 %a, %b; %r = fconvert f32 %t         | fdiv
          f32 | %t = fsqrt f64 %a; %r = fconvert f32 %t            | fsqrt
          f32 | %t = fmul f64 %a, 1.5; %r = fconvert f32 %t        | fmul
          f32 | %t = fmul f64 %a, 0.1; %r = fconvert f32 %t        | fconvert fmul fconvert
          f32 | %r = fconvert f32 %a                               | fconvert fconvert
          i32 | %r = ftosi i32 %a                                  | ftosi
          i1  | %r = fle %a, %b                                    | fle
          i1  | %r = flt %a, 0.1                                   | flt
          i1  | %r = fle %a, 0.1                                   | fle
          i1  | %r = flt 0.1, %a                                   | flt
          i1  | %r = fle 0.1, %a                                   | fle
          i1  | %r = fle %a, 1.0e300                               | fle
          i1  | %r = flt %a, 1.0e-300                              | flt
          i1  | %r = feq %a, 1.0                                   | feq
          i1  | %r = feq %a, 0.1                                   | ''
          """)
  void keepsEveryBit(String type, String body, String remaining) {
    String text =
        """
        func @f(%x: f32, %y: f32) -> TYPE {
        entry:
          %a = fconvert f64 %x
          %b = fconvert f64 %y
          BODY
          return %r
        }
        """
            .replace("TYPE", type)
            .replace("BODY", body.replace(';', '\n'));
    Function original = CdfgParser.parseFunction(text);
    Function simplified = CdfgParser.parseFunction(text);

    new SimplifyInstructions().run(simplified);

    CdfgVerifier.verify(simplified);
    assertThat(
            simplified.instructions().stream()
                .filter(instruction -> instruction.opcode().isPure())
                .map(instruction -> instruction.opcode().mnemonic())
                .collect(Collectors.joining(" ")))
        .isEqualTo(remaining);
    for (int x : EDGES) {
      for (int y : EDGES) {
        assertThat(Evaluator.run(simplified, 1, x, y)).isEqualTo(Evaluator.run(original, 1, x, y));
      }
    }
  }
}
