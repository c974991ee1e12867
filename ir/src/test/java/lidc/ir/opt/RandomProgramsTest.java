package lidc.ir.opt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.flow.Diamond;
import lidc.ir.flow.DoWhile;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.Loop;
import lidc.ir.flow.LoopForest;
import lidc.ir.source.Location;
import lidc.ir.text.CdfgPrinter;
import lidc.ir.verify.CdfgVerifier;
import org.junit.jupiter.api.Test;

/** Runs random functions before and after every pass. {@code -Dlidc.seeds=N} tries more of them. */
class RandomProgramsTest {
  private static final int SEEDS = Integer.getInteger("lidc.seeds", 150);
  private static final int FUEL = 1500;

  static final List<FunctionPass> STRUCTURE_KEEPING =
      List.of(
          new SimplifyControl(),
          new SimplifyInstructions(),
          new PropagateConstants(),
          new RemoveDeadCode(),
          new NormaliseIndices(),
          new HoistInvariants(),
          new NumberValues(),
          new FoldMemories(),
          new FoldRanges(),
          new ComputeFinalValues(),
          new RemoveIdleBackEdges(),
          new AdvanceExitTests(),
          new ReduceStrength(),
          new ShortenRecurrences(),
          new NarrowIntegers());
  static final List<FunctionPass> RESHAPING =
      List.of(new ThreadJumps(), new FoldShortCircuits(), new RotateLoops(), new UnrollLoops(300));

  @Test
  void passesInAnyOrderKeepTheMeaningOfAnyControlFlow() {
    for (int seed = 0; seed < SEEDS; seed++) {
      var passes = new ArrayList<FunctionPass>(RESHAPING);
      passes.addAll(STRUCTURE_KEEPING);
      passes.addAll(List.copyOf(passes));
      // Half the orders begin as a pipeline would, so that counted loops are common.
      Collections.shuffle(passes, new Random(seed));
      if (seed % 2 == 0) {
        passes.addAll(0, STRUCTURE_KEEPING.subList(0, 2));
        passes.addAll(2, RESHAPING);
        passes.addAll(2 + RESHAPING.size(), STRUCTURE_KEEPING);
      }
      check(seed, RandomFunctions.any(seed), passes, CdfgVerifier::verify);
    }
  }

  @Test
  void passesThatSaySoKeepTheStructuredForm() {
    for (int seed = 0; seed < SEEDS; seed++) {
      var passes = new ArrayList<FunctionPass>(STRUCTURE_KEEPING);
      Collections.shuffle(passes, new Random(seed));
      check(seed, RandomFunctions.structured(seed), passes, RandomProgramsTest::verifyStructure);
    }
  }

  @Test
  void passesKeepTheValueOfExpressionsForAllOperands() {
    List<FunctionPass> passes =
        List.of(
            new SimplifyInstructions(),
            new FoldRanges(),
            new NarrowIntegers(),
            new NumberValues(),
            new ReduceStrength(),
            new SimplifyInstructions());
    for (int seed = 0; seed < 20 * SEEDS; seed++) {
      Function function = expression(new Random(new SplittableRandom(seed).nextLong()));
      int second = function.parameters().get(1).type().width();
      List<long[]> inputs =
          LongStream.range(0, 1L << (function.parameters().get(0).type().width() + second))
              .mapToObj(bits -> new long[] {bits >> second, bits})
              .toList();
      check(seed, function, passes, inputs, CdfgVerifier::verify);
    }
  }

  private static Function expression(Random random) {
    Type type = Type.integer(random.nextInt(8) == 0 ? 64 : 1 + random.nextInt(6));
    var function = new Function("f", type, Location.NONE);
    for (String name : List.of("a", "b")) {
      int width = random.nextBoolean() ? Math.min(type.width(), 3) : 1 + random.nextInt(3);
      Type narrow = Type.integer(width);
      function.addParameter(name, narrow, Shape.scalar(narrow, true), Location.NONE);
    }
    Builder build = Builder.atEnd(function.addBlock("entry"), Location.NONE);
    var expressions =
        new RandomExpressions(random, build, () -> function.parameters().get(random.nextInt(2)));
    build.ret(List.of(expressions.of(type, 2 + random.nextInt(3))));
    return function;
  }

  private static void check(
      int seed, Function function, List<FunctionPass> passes, Consumer<Function> verifier) {
    var random = new Random(seed);
    Supplier<Long> argument = () -> RandomExpressions.constant(random, Type.I8).bits();
    List<long[]> inputs =
        Stream.generate(() -> new long[] {argument.get(), argument.get()})
            .limit(6)
            .filter(input -> Evaluator.run(function, FUEL, input).isPresent())
            .toList();
    passes.add(0, new PromoteVariables());
    check(seed, function, passes, inputs, verifier);
  }

  private static void check(
      int seed,
      Function function,
      List<FunctionPass> passes,
      List<long[]> inputs,
      Consumer<Function> verifier) {
    List<Optional<Evaluator.Outcome>> expected = outcomes(function, inputs);
    String before = CdfgPrinter.print(function);
    for (FunctionPass pass : passes) {
      String context = "seed " + seed + ", " + pass.name() + " on\n" + before;
      assertThatCode(() -> pass.run(function)).as("%s", context).doesNotThrowAnyException();
      assertThatCode(() -> verifier.accept(function)).as("%s", context).doesNotThrowAnyException();
      String after = CdfgPrinter.print(function);
      if (!after.equals(before)) {
        assertThat(outcomes(function, inputs)).as("%s%s", context, after).isEqualTo(expected);
      }
      before = after;
    }
  }

  private static List<Optional<Evaluator.Outcome>> outcomes(
      Function function, List<long[]> inputs) {
    return inputs.stream().map(input -> Evaluator.run(function, 4 * FUEL, input)).toList();
  }

  private static void verifyStructure(Function function) {
    CdfgVerifier.verify(function);
    DominatorTree dominators = DominatorTree.of(function);
    LoopForest loops = LoopForest.of(dominators);
    for (Loop loop : loops.outermostFirst()) {
      assertThat(DoWhile.of(loop)).isPresent();
      assertThat(loop.preheader()).isPresent();
      assertThat(loop.header().loop()).isNotNull();
    }
    for (Block block : dominators.reversePostOrder()) {
      if (!loops.isHeader(block) && block.predecessors().size() > 1) {
        assertThat(Diamond.endingAt(block, dominators)).isPresent();
        assertThat(block.predecessors()).allMatch(arm -> arm.successors().size() == 1);
      }
    }
  }
}
