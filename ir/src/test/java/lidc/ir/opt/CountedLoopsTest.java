package lidc.ir.opt;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Function;
import lidc.ir.text.CdfgParser;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs every kind of exit test on three-bit counters, where wrap-around is the common case. */
class CountedLoopsTest {
  private static final int FUEL = 16;
  private static final String LOOP =
      """
      func @f(%p: i3, %q: i3) -> i64 {
      entry:
        %small = and i3 %q, 3
        %first = add i3 FIRST, 0
        %guard = TEST
        branch GUARD, before, exit
      before:
        jump head
      head:
        %i = phi i3 [before: %first], [head: %next]
        %trace = phi i64 [before: 1], [head: %longer]
        %wide = zext i64 %i
        %moved = mul i64 %trace, 8
        %longer = add i64 %moved, %wide
        %next = add i3 %i, STEP
        %tested = add i3 %i, OFFSET
        %more = AGAIN
        branch %more, head, exit
      exit:
        %result = phi i64 [entry: 0], [head: %longer]
        return %result
      }
      """;

  @ParameterizedTest
  @ValueSource(strings = {"eq", "ne", "slt", "sle", "ult", "ule"})
  void passesThatReasonAboutCountersKeepEveryTrip(String comparison) {
    var random = new Random(comparison.hashCode());
    for (int i = 0; i < Integer.getInteger("lidc.seeds", 150); i++) {
      String step = pick(random, "1", "1", "-1", "-1", "2", "-2", "3", "4");
      String bound = pick(random, "%q", "%q", "%small", Integer.toString(random.nextInt(8)));
      String test = comparison + pick(random, " COUNTER, " + bound, " " + bound + ", COUNTER");
      String loop =
          LOOP.replace("FIRST", pick(random, "%p", Integer.toString(random.nextInt(8))))
              .replace("TEST", test.replace("COUNTER", "%first"))
              .replace("GUARD", pick(random, "%guard", "%guard", "1"))
              .replace("STEP", step)
              .replace("OFFSET", pick(random, step, step, step, "0", "1", "-2"))
              .replace("AGAIN", test.replace("COUNTER", "%tested"));
      check(loop);
      // With a second counter for the trace, the loop leaves nothing else behind.
      check(loop.replace("%moved, %wide", "%trace, 5"));
    }
  }

  private static void check(String text) {
    Function function = CdfgParser.parseFunction(text);
    List<Optional<Evaluator.Outcome>> expected = outcomes(function);
    for (FunctionPass pass :
        List.of(
            new SimplifyInstructions(),
            new FoldRanges(),
            new ComputeFinalValues(),
            new RemoveIdleBackEdges(),
            new AdvanceExitTests(),
            new NarrowIntegers())) {
      pass.run(function);
      assertThat(outcomes(function)).as("%s on%n%s", pass.name(), text).isEqualTo(expected);
    }
  }

  private static List<Optional<Evaluator.Outcome>> outcomes(Function function) {
    return IntStream.range(0, 64).mapToObj(i -> Evaluator.run(function, FUEL, i >> 3, i)).toList();
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
