package lidc.ir.opt;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Signature;
import lidc.ir.profile.Profile;
import lidc.ir.source.Diagnostics;
import lidc.ir.tune.Latency;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.Wishes;
import lidc.ir.tune.loops.Rebalance;
import lidc.ir.verify.CdfgVerifier;
import org.junit.jupiter.api.Test;

/**
 * Checks the integer rules on all operands and all constants of a few bits. A rule, or an arm of
 * one, that none of the {@link RuleCases} reaches fails the test.
 */
class RuleProofsTest {
  private static final int FUEL = 20;

  private static final Pattern WATCHED =
      Pattern.compile(
          "lidc\\.ir\\.(opt\\.peephole\\.(?!FloatRules|Peephole).*|opt\\.bits\\.(Bits|DemandedWidths"
              + "|RangeArithmetic|CounterRange)|opt\\.(FoldRanges|NarrowIntegers|ReduceStrength"
              + "|ConstantProduct|ConstantQuotient|ComputeFinalValues|ShortenRecurrences"
              + "|ChainBalancer|ConditionalUpdates|Term)|tune\\.loops\\.Rebalance.*)");

  /** One entry for each line that only floats or pointers reach. */
  private static final List<String> NOT_FOR_INTEGERS =
      List.of(
          "ChainBalancer.operationOf",
          "ComparisonRules.rewrite",
          "ConditionalUpdates.amountOf",
          "ConditionalUpdates.amountOf",
          "Term.combine");

  @Test
  void everyRuleFiresAndHoldsForAllOperands() throws ReflectiveOperationException {
    List<String> missed = Coverage.missedBy(AllCases.class, WATCHED.asMatchPredicate());

    assertThat(missed)
        .as("%s", missed)
        .map(place -> place.substring(0, place.indexOf(':')))
        .containsExactlyInAnyOrderElementsOf(NOT_FOR_INTEGERS);
  }

  public static final class AllCases implements Runnable {
    @Override
    public void run() {
      check(RuleCases.LOCAL, new SimplifyInstructions()::run);
      check(RuleCases.RANGES, new FoldRanges()::run);
      check(RuleCases.WIDTHS, new NarrowIntegers()::run);
      check(RuleCases.STRENGTH, new ReduceStrength()::run);
      check(RuleCases.COUNTERS, new FoldRanges()::run);
      check(RuleCases.FINAL_VALUES, new ComputeFinalValues()::run);
      check(RuleCases.RECURRENCES, new ShortenRecurrences()::run);
      check(RuleCases.TREES, RuleProofsTest::rebalance);
      check(RuleCases.TREES_OF_READS, RuleProofsTest::rebalance);
    }
  }

  private static void check(List<String> templates, Consumer<Function> pass) {
    templates.stream().flatMap(Template::instances).distinct().forEach(text -> check(text, pass));
  }

  private static void check(String text, Consumer<Function> pass) {
    Function function = Template.parse(text);
    CdfgVerifier.verify(function);
    List<Optional<Evaluator.Outcome>> expected = outcomes(function);
    pass.accept(function);
    CdfgVerifier.verify(function);
    assertThat(outcomes(function)).as(text).isEqualTo(expected);
  }

  private static List<Optional<Evaluator.Outcome>> outcomes(Function function) {
    int[] widths = function.parameters().stream().mapToInt(p -> p.type().width()).toArray();
    int count = 1 << Arrays.stream(widths).sum();
    var outcomes = new ArrayList<Optional<Evaluator.Outcome>>();
    long[] arguments = new long[widths.length];
    for (int all = 0; all < count; all++) {
      for (int i = 0, low = 0; i < widths.length; low += widths[i++]) {
        arguments[i] = all >> low;
      }
      outcomes.add(Evaluator.run(function, FUEL, arguments));
    }
    return outcomes;
  }

  private static void rebalance(Function function) {
    var signature = new Signature(function.name(), List.of(), List.of(), List.of());
    var tuning =
        new Tuning(
            new Kernel(signature, function, List.of()),
            new Latency(operation -> operation.opcode().isDivision() ? 3 : 1, 1),
            Profile.NONE,
            new Wishes(new Program(List.of(function), List.of())),
            new Diagnostics());
    new Rebalance().run(function, tuning);
  }
}
