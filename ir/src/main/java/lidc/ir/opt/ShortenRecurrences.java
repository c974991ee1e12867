package lidc.ir.opt;

import java.util.List;
import java.util.function.Predicate;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.flow.DoWhile;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.Edges;
import lidc.ir.flow.Fact;
import lidc.ir.flow.LoopForest;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/**
 * Takes work off loop-carried paths, by associativity of integer operations: {@code s + a + b}
 * becomes {@code s + (a + b)}, and {@code c ? s + x : s} becomes {@code s + (c ? x : 0)}. Keeps the
 * structured form.
 */
public final class ShortenRecurrences implements FunctionPass {
  private final Predicate<LoopSource> keepsGrouping;
  private final Diagnostics remarks;

  /** Heeds only the pragmas that stand in loops, and says nothing. */
  public ShortenRecurrences() {
    this(loop -> false, new Diagnostics());
  }

  public ShortenRecurrences(Predicate<LoopSource> keepsGrouping, Diagnostics remarks) {
    this.keepsGrouping = keepsGrouping;
    this.remarks = remarks;
  }

  @Override
  public String name() {
    return "shorten-recurrences";
  }

  @Override
  public void run(Function function) {
    Edges.removeUnreachable(function);
    DoWhile.all(LoopForest.of(function)).forEach(ShortenRecurrences::skipDecidedChoices);
    reassociate(function, Type.Kind.INTEGER);
  }

  /**
   * A value is carried only if the loop repeats, which may decide a choice, as in {@code n &&
   * *p++}.
   */
  private static void skipDecidedChoices(DoWhile loop) {
    List<Fact> known = loop.repetition().consequences();
    for (Instruction phi : loop.loop().header().phis()) {
      if (phi.incoming(loop.latch()) instanceof Instruction next
          && next.opcode() == Opcode.SELECT
          && next.userCount() == 1) {
        known.stream()
            .filter(fact -> fact.condition().equals(next.operand(0)))
            .findFirst()
            .ifPresent(fact -> next.replaceWith(next.operand(fact.holds() ? 1 : 2)));
      }
    }
  }

  /** Treats the sums and products of one kind of type as associative. */
  void reassociate(Function function, Type.Kind kind) {
    Edges.removeUnreachable(function);
    DominatorTree dominators = DominatorTree.of(function);
    var recurrences = new Recurrences(dominators);
    // Each step uncovers work for the other.
    balance(function, recurrences, kind);
    if (ConditionalUpdates.factorAll(function, dominators, recurrences, kind)) {
      balance(function, recurrences, kind);
    }
  }

  private void balance(Function function, Recurrences recurrences, Type.Kind kind) {
    for (Location chain : ChainBalancer.balanceAll(function, recurrences, kind, keepsGrouping)) {
      remarks.report(
          Diagnostic.remark(
              chain,
              "this expression is regrouped, so that the value which the loop carries joins last"));
    }
  }
}
