package lidc.ir.opt.bits;

import static lidc.ir.opt.bits.SmallFunctions.named;
import static lidc.ir.opt.bits.SmallFunctions.restored;
import static lidc.ir.opt.bits.SmallFunctions.result;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Type;
import lidc.ir.text.CdfgParser;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Checks known bits, demanded bits and the widths of factors on all operands of four bits. */
class BitsTest {
  private static final Type TYPE = Type.integer(4);
  private static final List<String> RIGHT_OPERANDS =
      Stream.concat(Stream.of("%y"), IntStream.range(0, 16).mapToObj(Integer::toString)).toList();

  static Stream<String> operations() {
    return Stream.concat(
        SmallFunctions.OPERATIONS.stream().map(operation -> operation + " i4"),
        Stream.of("select i4 %c,"));
  }

  @ParameterizedTest
  @MethodSource("operations")
  void aValueHasOnlyItsPossibleOnesAndFitsItsWidths(String operation) {
    for (String source : List.of("zext i4 %low", "sext i4 %low", "and i4 %a, 10", "or i4 %a, 0")) {
      for (String right : RIGHT_OPERANDS) {
        Function function = parse(source, "and i4 %b, 5", operation + " %x, " + right, 4);
        Instruction value = named(function, "r");
        long ones = Bits.possibleOnes(value);
        int signed = Bits.signedWidth(value);
        int unsigned = Bits.unsignedWidth(value);
        assertThat(operandsFor(right).map(ab -> result(function, ab & 15, ab >> 4)).boxed())
            .as("%s of %s, %s", operation, source, right)
            .allMatch(bits -> (bits & ~ones) == 0)
            .allMatch(bits -> restored(bits, signed, true, TYPE) == bits)
            .allMatch(bits -> restored(bits, unsigned, false, TYPE) == bits);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("operations")
  void bitsThatAreNotDemandedChangeNoResult(String operation) {
    for (int used = 1; used <= 4; used++) {
      for (String right : RIGHT_OPERANDS) {
        Function function = parse("or i4 %a, 0", "or i4 %b, 0", operation + " %x, " + right, used);
        var demands = new DemandedWidths(function);
        long ofA = (1L << demands.of(named(function, "x"))) - 1;
        long ofB = (1L << demands.of(named(function, "y"))) - 1;
        assertThat(operandsFor(right).boxed())
            .as("%d bits of %s %s", used, operation, right)
            .allMatch(
                ab -> result(function, ab, ab >> 4) == result(function, ab & ofA, ab >> 4 & ofB));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sext i4 %low   | 2",
        "zext i4 %low   | 3",
        "ashr i4 %a, 1  | 3",
        "ashr i4 %a, 3  | 1",
        "lshr i4 %a, 1  | 4",
        "lshr i4 %a, 3  | 2",
        "and i4 %a, 9   | 4"
      })
  void aFactorKeepsTheBitsThatItsSignRestores(String source, int width) {
    for (String right : List.of("%x", "%y")) {
      Function function = parse(source, "or i4 %b, 0", "mul i4 %x, " + right, 4);
      assertThat(RealWidths.of(named(function, "r")).operands())
          .extracting(factor -> factor.type().width())
          .isEqualTo(right.equals("%x") ? List.of(width) : List.of(width, 4));
    }
    Function factor = parse(source, "or i4 %b, 0", "or i4 %x, 0", 4);
    assertThat(LongStream.range(0, 16).map(a -> result(factor, a, 0)).boxed())
        .allMatch(bits -> restored(bits, width, true, TYPE) == bits);
  }

  /** The bits of {@code a}, below those of {@code b} if that is used. */
  private static LongStream operandsFor(String right) {
    return LongStream.range(0, right.equals("%y") ? 256 : 16);
  }

  private static Function parse(String x, String y, String r, int used) {
    return CdfgParser.parseFunction(
        """
        func @f(%a: i4, %b: i4) -> i4 {
        entry:
          %low = trunc i2 %a
          %x = X
          %y = Y
          %c = trunc i1 %x
          %r = R
          %used = and i4 %r, MASK
          return %used
        }
        """
            .replace("MASK", Integer.toString((1 << used) - 1))
            .replace("X", x)
            .replace("Y", y)
            .replace("R", r));
  }
}
