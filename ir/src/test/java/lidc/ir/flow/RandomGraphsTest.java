package lidc.ir.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Type;
import lidc.ir.source.Location;
import lidc.ir.verify.CdfgVerifier;
import org.junit.jupiter.api.Test;

/** Compares the analyses with their definitions, on graphs that may be irreducible. */
class RandomGraphsTest {
  private static Stream<Function> graphs() {
    var random = new Random(1);
    return Stream.generate(() -> graph(random)).limit(200);
  }

  private static Function graph(Random random) {
    var function = new Function("f", Type.VOID, Location.NONE);
    List<Block> blocks = IntStream.range(0, 10).mapToObj(i -> function.addBlock("b" + i)).toList();
    Supplier<Block> target = () -> blocks.get(1 + random.nextInt(blocks.size() - 1));
    for (Block block : blocks) {
      Block first = target.get();
      Builder.atEnd(block, Location.NONE)
          .branch(Constant.TRUE, first, random.nextInt(4) == 0 ? first : target.get());
    }
    return function;
  }

  private static Set<Block> reachedAvoiding(Block start, Block avoided) {
    var reached = new HashSet<Block>();
    var work = new ArrayDeque<Block>(List.of(start));
    while (!work.isEmpty()) {
      Block block = work.pop();
      if (!block.equals(avoided) && reached.add(block)) {
        work.addAll(block.successors());
      }
    }
    return reached;
  }

  @Test
  void aDominatorLiesOnEveryPathAndItsFrontierIsWhereThatEnds() {
    for (Function function : graphs().toList()) {
      DominatorTree tree = DominatorTree.of(function);
      List<Block> blocks = tree.reversePostOrder();
      for (Block above : blocks) {
        Set<Block> below = new HashSet<>(blocks);
        below.removeAll(reachedAvoiding(function.entry(), above));
        assertThat(blocks.stream().filter(block -> tree.dominates(above, block)))
            .containsExactlyInAnyOrderElementsOf(below);
        assertThat(tree.frontier(above))
            .containsExactlyInAnyOrderElementsOf(
                below.stream()
                    .flatMap(block -> block.successors().stream())
                    .filter(block -> block.equals(above) || !below.contains(block))
                    .collect(Collectors.toSet()));
      }
    }
  }

  @Test
  void aLoopHoldsTheBlocksThatReachALatchWithoutPassingItsHeader() {
    for (Function function : graphs().toList()) {
      DominatorTree tree = DominatorTree.of(function);
      LoopForest forest = LoopForest.of(tree);
      for (Block header : tree.reversePostOrder()) {
        List<Block> latches = header.predecessors();
        latches.removeIf(block -> !tree.dominates(header, block));
        assertThat(forest.isHeader(header)).isEqualTo(!latches.isEmpty());
        if (!latches.isEmpty()) {
          List<Block> body = new ArrayList<>(tree.reversePostOrder());
          body.removeIf(
              block ->
                  !block.equals(header)
                      && Collections.disjoint(reachedAvoiding(block, header), latches));
          assertThat(forest.loopOf(header).blocks()).containsExactlyElementsOf(body);
        }
      }
    }
  }

  @Test
  void everyLoopGetsAPreheader() {
    for (Function function : graphs().toList()) {
      assertThat(LoopForest.withPreheaders(function).outermostFirst())
          .allMatch(loop -> loop.preheader().isPresent());
      CdfgVerifier.verify(function);
    }
  }
}
