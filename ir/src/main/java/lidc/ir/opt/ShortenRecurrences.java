package lidc.ir.opt;

import lidc.ir.cdfg.Function;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.Edges;

/**
 * Takes work off loop-carried paths, by associativity of integer operations: {@code s + a + b}
 * becomes {@code s + (a + b)}, and {@code c ? s + x : s} becomes {@code s + (c ? x : 0)}. Keeps the
 * structured form.
 */
public final class ShortenRecurrences implements FunctionPass {
  @Override
  public String name() {
    return "shorten-recurrences";
  }

  @Override
  public void run(Function function) {
    Edges.removeUnreachable(function);
    DominatorTree dominators = DominatorTree.of(function);
    var recurrences = new Recurrences(dominators);
    // Each step uncovers work for the other.
    ChainBalancer.balanceAll(function, recurrences);
    if (ConditionalUpdates.factorAll(function, dominators, recurrences)) {
      ChainBalancer.balanceAll(function, recurrences);
    }
  }
}
