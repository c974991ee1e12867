package lidc.ir.opt.bits;

import static lidc.ir.opt.bits.SmallFunctions.members;
import static lidc.ir.opt.bits.SmallFunctions.named;
import static lidc.ir.opt.bits.SmallFunctions.restored;
import static lidc.ir.opt.bits.SmallFunctions.result;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Type;
import lidc.ir.flow.LoopForest;
import lidc.ir.text.CdfgParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tries each rule on every range of three bits, signed, unsigned or wrapping, and every member. */
class RangeArithmeticTest {
  private static final Type TYPE = Type.integer(3);
  private static final List<Range> RANGES =
      IntStream.range(-4, 6)
          .boxed()
          .flatMap(min -> IntStream.range(0, 8).mapToObj(length -> Range.of(min, min + length)))
          .toList();

  static List<String> operations() {
    return SmallFunctions.OPERATIONS;
  }

  @ParameterizedTest
  @MethodSource("operations")
  void anOperationStaysInItsRange(String operation) {
    assertCovers("%r = " + operation + " i3 %a, %b", 3, RANGES);
    for (int constant = 0; constant < 8; constant++) {
      assertCovers("%r = " + operation + " i3 %a, " + constant, 3, List.of(Range.of(0)));
    }
  }

  @ParameterizedTest
  @CsvSource({"trunc, 2", "zext, 5", "sext, 5"})
  void aCastStaysInItsRange(String cast, int width) {
    assertCovers("%r = " + cast + " i" + width + " %a", width, List.of(Range.of(0)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"eq", "ne", "slt", "sle", "ult", "ule"})
  void aClampStaysInItsRange(String comparison) {
    for (String arms : List.of("%a, %b", "%b, %a")) {
      String select = "\n%r = select i3 %c, " + arms;
      assertCovers("%c = " + comparison + " %a, %b" + select, 3, RANGES);
      for (int limit = 0; limit < 8; limit++) {
        List<Range> others = List.of(Range.of(limit), Range.of(-1, 0));
        assertCovers("%c = " + comparison + " %a, " + limit + select, 3, others);
        assertCovers("%c = " + comparison + " " + limit + ", %a" + select, 3, others);
      }
    }
  }

  @Test
  void aClampFromBothSidesHasTheRangeOfItsLimits() {
    Function function =
        parse(
            """
            %low = slt %a, -1
            %above = select i3 %low, -1, %a
            %high = slt 1, %above
            %r = select i3 %high, 1, %above
            """,
            3);
    assertThat(new ValueRanges(function, LoopForest.of(function)).of(named(function, "r")))
        .isEqualTo(Range.of(-1, 1));
  }

  @Test
  void aJoinCoversBothRanges() {
    for (Range a : RANGES) {
      long own = members(a, TYPE);
      assertThat(RANGES)
          .allMatch(b -> ((own | members(b, TYPE)) & ~members(a.join(b, TYPE), TYPE)) == 0);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void extensionFromTheWidthOfARangeRestoresItsMembers(boolean signed) {
    for (Range range : RANGES) {
      int width = range.width(TYPE, signed);
      assertThat(valuesOf(range).boxed())
          .as("%s", range)
          .allMatch(value -> restored(value, width, signed, TYPE) == value);
    }
  }

  private static void assertCovers(String body, int width, List<Range> rangesOfB) {
    Function function = parse(body, width);
    Instruction tested = named(function, "r");
    long[] results = LongStream.range(0, 64).map(ab -> result(function, ab >> 3, ab)).toArray();
    var missed = new ArrayList<List<Range>>();
    for (Range a : RANGES) {
      long[] reachedWith = new long[8];
      valuesOf(a).forEach(x -> reach(reachedWith, results, (int) x));
      for (Range b : rangesOfB) {
        Range range =
            RangeArithmetic.of(
                tested,
                value ->
                    value instanceof Constant constant
                        ? Range.of(constant.signed())
                        : value.equals(function.parameters().get(0)) ? a : b);
        long reached = valuesOf(b).map(y -> reachedWith[(int) y]).reduce(0, (x, y) -> x | y);
        if ((reached & ~members(range, tested.type())) != 0) {
          missed.add(List.of(a, b, range));
        }
      }
    }
    assertThat(missed).as(body).isEmpty();
  }

  private static void reach(long[] reachedWith, long[] results, int a) {
    for (int b = 0; b < reachedWith.length; b++) {
      reachedWith[b] |= 1L << results[8 * a + b];
    }
  }

  private static LongStream valuesOf(Range range) {
    return LongStream.rangeClosed(range.min().longValue(), range.max().longValue())
        .map(value -> value & TYPE.mask());
  }

  private static Function parse(String body, int width) {
    return CdfgParser.parseFunction(
        "func @f(%a: i3, %b: i3) -> i"
            + width
            + " {\nentry:\n"
            + body.strip()
            + "\nreturn %r\n}\n");
  }
}
