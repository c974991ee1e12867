package lidc.ir.opt;

import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Type;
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
    reassociate(function, Type.Kind.INTEGER);
  }

  /** Treats the sums and products of one kind of type as associative. */
  static void reassociate(Function function, Type.Kind kind) {
    Edges.removeUnreachable(function);
    DominatorTree dominators = DominatorTree.of(function);
    var recurrences = new Recurrences(dominators);
    // Each step uncovers work for the other.
    ChainBalancer.balanceAll(function, recurrences, kind);
    if (ConditionalUpdates.factorAll(function, dominators, recurrences, kind)) {
      ChainBalancer.balanceAll(function, recurrences, kind);
    }
  }
}
