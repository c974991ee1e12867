package lidc.ir.opt;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.text.CdfgParser;
import lidc.ir.verify.CdfgVerifier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Checks the reduced forms of products, quotients and remainders against their definitions. */
class ConstantArithmeticTest {
  @ParameterizedTest
  @EnumSource(names = {"MUL", "SDIV", "UDIV", "SREM", "UREM"})
  void isExactForAllOperandsAtSmallWidths(Opcode opcode) {
    for (int width = 1; width <= 7; width++) {
      long[] all = LongStream.range(0, 1L << width).toArray();
      for (long constant : all) {
        check(opcode, new Constant(Type.integer(width), constant), all);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MUL", "SDIV", "UDIV", "SREM", "UREM"})
  void isExactOnEdgeOperandsAtLargeWidths(Opcode opcode) {
    var random = new Random(1);
    for (Type type : List.of(Type.I32, Type.integer(33), Type.I64)) {
      long top = 1L << (type.width() - 1);
      LongStream.Builder constants = LongStream.builder();
      LongStream.of(3, 5, 6, 7, 10, 14, 641, 1_000_000_007, top - 1, top, top / 2 + 1, top / 3)
          .forEach(constant -> constants.add(constant).add(-constant));
      for (int i = 0; i < 40; i++) {
        constants.add((random.nextLong() & type.mask()) >>> random.nextInt(type.width()) | 2);
      }
      constants
          .build()
          .mapToObj(bits -> new Constant(type, bits))
          .forEach(constant -> check(opcode, constant, edgesFor(constant)));
    }
  }

  /** A reciprocal errs first beside the multiples of the divisor that are furthest from zero. */
  private static long[] edgesFor(Constant divisor) {
    long most = divisor.type().mask();
    long largestUnsigned = most - Long.remainderUnsigned(most, divisor.bits());
    long largestSigned = (most >>> 1) / divisor.signed() * divisor.signed();
    return LongStream.of(0, divisor.bits(), most >>> 1, largestUnsigned, largestSigned)
        .flatMap(edge -> LongStream.of(edge - 1, edge, edge + 1, -edge - 1, -edge, 1 - edge))
        .map(edge -> edge & most)
        .toArray();
  }

  private static void check(Opcode opcode, Constant constant, long[] operands) {
    Type type = constant.type();
    Function function =
        CdfgParser.parseFunction(
            """
            func @f(%%x: %1$s) -> %1$s {
            entry:
              %%0 = %2$s %1$s %%x, %3$s
              return %%0
            }
            """
                .formatted(type, opcode.mnemonic(), constant.signed()));
    for (FunctionPass pass : List.of(new ReduceStrength(), new SimplifyInstructions())) {
      pass.run(function);
      CdfgVerifier.verify(function);
      assertThat(Arrays.stream(operands).map(x -> resultOf(function, x)).toArray())
          .as("%s by %s", opcode, constant)
          .isEqualTo(
              Arrays.stream(operands)
                  .map(x -> Arithmetic.evaluate(opcode, type, type, x, constant.bits(), 0))
                  .toArray());
    }
    assertThat(function.instructions()).noneMatch(left -> left.opcode().isDivision());
  }

  private static long resultOf(Function function, long x) {
    return Evaluator.run(function, 1, x).orElseThrow().results().get(0);
  }
}
