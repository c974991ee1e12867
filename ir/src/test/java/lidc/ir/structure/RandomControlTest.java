package lidc.ir.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Random;
import java.util.function.LongFunction;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Opcode;
import lidc.ir.opt.Evaluator;
import lidc.ir.opt.FunctionPass;
import lidc.ir.opt.PromoteVariables;
import lidc.ir.opt.RandomFunctions;
import lidc.ir.opt.RemoveDeadCode;
import lidc.ir.opt.SimplifyControl;
import lidc.ir.opt.SimplifyInstructions;
import lidc.ir.region.Regions;
import lidc.ir.text.CdfgPrinter;
import lidc.ir.verify.CdfgVerifier;
import org.junit.jupiter.api.Test;

/** Runs random functions before and after both passes. {@code -Dlidc.seeds=N} tries more. */
class RandomControlTest {
  private static final int SEEDS = Integer.getInteger("lidc.seeds", 200);
  private static final int FUEL = 300;

  @Test
  void arbitraryGraphsKeepTheirMeaning() {
    check(RandomGraphs::of);
  }

  @Test
  void loopsWithBreaksAndGotosKeepTheirMeaning() {
    check(RandomFunctions::any);
  }

  @Test
  void structuredFunctionsKeepTheirMeaning() {
    check(RandomFunctions::structured);
  }

  @Test
  void structuredFunctionsGainNoInstruction() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Function function = RandomFunctions.structured(seed);
      new PromoteVariables().run(function);
      new RemoveDeadCode().run(function);
      long before = work(function);
      new Restructure().run(function);
      assertThat(work(function)).as("seed %d", seed).isLessThanOrEqualTo(before);
    }
  }

  private static long work(Function function) {
    return function.instructions().stream()
        .filter(instruction -> instruction.opcode() != Opcode.JUMP)
        .count();
  }

  private static void check(LongFunction<Function> generator) {
    int runs = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Function function = generator.apply(seed);
      var random = new Random(seed);
      var expected = new LinkedHashMap<List<Long>, Evaluator.Outcome>();
      for (int i = 0; i < 8; i++) {
        List<Long> input = List.of(random.nextLong(), random.nextLong());
        Evaluator.run(function, FUEL, input.get(0), input.get(1))
            .ifPresent(outcome -> expected.put(input, outcome));
      }
      runs += expected.size();
      new PromoteVariables().run(function);
      for (FunctionPass pass :
          List.of(
              new Restructure(),
              new ConvertIfs(),
              new SimplifyInstructions(),
              new SimplifyControl(),
              new ConvertIfs(),
              new Restructure())) {
        String context =
            "seed " + seed + ", " + pass.name() + " on\n" + CdfgPrinter.print(function);
        assertThatCode(
                () -> {
                  pass.run(function);
                  CdfgVerifier.verify(function);
                  Regions.of(function);
                })
            .as("%s", context)
            .doesNotThrowAnyException();
        expected.forEach(
            (input, outcome) ->
                assertThat(Evaluator.run(function, 100 * FUEL, input.get(0), input.get(1)))
                    .as("%s", context)
                    .contains(outcome));
      }
    }
    assertThat(runs).isGreaterThan(2 * SEEDS);
  }
}
