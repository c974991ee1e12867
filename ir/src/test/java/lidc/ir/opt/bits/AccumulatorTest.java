package lidc.ir.opt.bits;

import static lidc.ir.opt.bits.SmallFunctions.members;
import static lidc.ir.opt.bits.SmallFunctions.named;
import static lidc.ir.opt.bits.SmallFunctions.result;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Type;
import lidc.ir.flow.LoopForest;
import lidc.ir.text.CdfgParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs sums of five bits on every sequence of two-bit terms, and stops them at every trip. */
class AccumulatorTest {
  private static final String LOOP =
      """
      func @f(%terms: i6, %stop: i3) -> i5 {
      entry:
        jump head
      head:
        %i = phi i3 [entry: 0], [latch: %after]
        %rest = phi i6 [entry: %terms], [latch: %later]
        %sum = phi i5 [entry: FIRST], [latch: %next]
        %older = phi i5 [entry: 0], [latch: %sum]
        %stops = eq %i, %stop
        branch %stops, exit, body
      body:
        %term = trunc i2 %rest
        %x = EXTENSION i5 %term
        %c = trunc i1 %rest
        STEP
        jump latch
      latch:
        %later = lshr i6 %rest, 2
        %after = add i3 %i, 1
        %more = ult %after, 4
        branch %more, head, exit
      exit:
        return %sum
      }
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%next = add i5 %sum, %x",
        "%next = add i5 %x, %sum",
        "%next = sub i5 %sum, %x",
        "%next = sub i5 %x, %sum",
        "%next = add i5 %sum, %sum",
        "%next = add i5 %older, %x",
        "%t = mul i5 %x, 5; %next = add i5 %sum, %t",
        "%t = add i5 %sum, %x; %next = add i5 %t, %sum",
        "%t = add i5 %sum, 2; %next = sub i5 %t, %x",
        "%t = add i5 %sum, %x; %next = select i5 %c, %t, %sum",
        "%t = add i5 %sum, %x; %next = select i5 %c, %t, 20",
        "%t = and i5 %sum, 3; %next = add i5 %sum, %t",
        "branch %c, arm, join; arm:; %t = sub i5 %sum, 3; jump join;"
            + " join:; %next = phi i5 [body: %sum], [arm: %t]"
      })
  void aSumStaysInItsRangeAlsoWhereItWraps(String step) {
    for (String extension : List.of("zext", "sext")) {
      for (int first : new int[] {0, 1, 14, 16, 30}) {
        Function function = parse(step, extension, first);
        long covered = members(rangeOfSum(function), Type.integer(5));
        assertThat(LongStream.range(0, 256).map(i -> result(function, i, i >> 6)).boxed())
            .as("%s from %d", extension, first)
            .allMatch(sum -> (covered >> sum & 1) == 1);
      }
    }
  }

  @Test
  void aSumGainsOneTermLessThanItsTrips() {
    assertThat(rangeOfSum(parse("%next = add i5 %sum, %x", "zext", 1))).isEqualTo(Range.of(1, 10));
    assertThat(rangeOfSum(parse("%next = add i5 %sum, %x", "sext", 0))).isEqualTo(Range.of(-6, 3));
  }

  private static Range rangeOfSum(Function function) {
    return new ValueRanges(function, LoopForest.of(function)).of(named(function, "sum"));
  }

  private static Function parse(String step, String extension, int first) {
    return CdfgParser.parseFunction(
        LOOP.replace("STEP", step.replace(';', '\n'))
            .replace("EXTENSION", extension)
            .replace("FIRST", Integer.toString(first)));
  }
}
