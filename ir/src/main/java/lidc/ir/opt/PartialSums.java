package lidc.ir.opt;

import java.util.ArrayDeque;
import java.util.List;
import java.util.function.ToIntFunction;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.DoWhile;
import lidc.ir.flow.LoopForest;
import lidc.ir.flow.TripCount;

/**
 * Splits a float sum or product over an innermost loop into enough parts to hide its operator. The
 * parts take turns: they move along a row of phis, so that each result is needed only that many
 * iterations later. A tree after the loop joins them.
 */
final class PartialSums {
  /** Each part costs one more operator in the tree. */
  private static final int MOST_PARTS = 16;

  private PartialSums() {}

  static void splitAll(Function function, ToIntFunction<Computation> latency) {
    for (DoWhile form : DoWhile.all(LoopForest.of(function))) {
      if (!form.loop().children().isEmpty()
          || form.exit().predecessors().size() > 1
          || !form.exit().phis().isEmpty()) {
        continue;
      }
      for (Instruction phi : List.copyOf(form.loop().header().phis())) {
        if (phi.incoming(form.latch()) instanceof Instruction update
            && accumulates(form, phi, update)) {
          Type type = phi.type();
          int stages = latency.applyAsInt(Computation.of(update.opcode(), type, type, type));
          int count = partsFor(stages);
          long trips = TripCount.of(form);
          // The tree would cost a short loop more than the parts gain.
          if (trips == TripCount.UNKNOWN || trips >= 2L * count) {
            split(form, phi, update, count);
          }
        }
      }
    }
  }

  /** The phis' muxes take time too: the row needs about one register for every three of them. */
  private static int partsFor(int stages) {
    return stages == 0 ? 1 : Math.min(MOST_PARTS, stages + Math.max(1, stages / 2));
  }

  /** Whether a float changes by one operation, and nothing else in the loop looks at it. */
  private static boolean accumulates(DoWhile form, Instruction phi, Instruction update) {
    return phi.type().isFloat()
        && ChainBalancer.operationOf(update).isPresent()
        && phi.users().equals(List.of(update))
        && !update.operand(0).equals(update.operand(1))
        && (update.operand(0).equals(phi) || !ChainBalancer.subtracts(update.opcode()))
        && update.users().stream()
            .allMatch(user -> user.equals(phi) || !form.loop().contains(user.block()));
  }

  private static void split(DoWhile form, Instruction phi, Instruction update, int count) {
    Opcode operation = ChainBalancer.operationOf(update).orElseThrow();
    Type type = phi.type();
    var neutral =
        new Constant(type, Arithmetic.fromDouble(type, operation == Opcode.FMUL ? 1 : -0.0));
    List<Instruction> later = update.users().stream().filter(user -> !user.equals(phi)).toList();

    var parts = new ArrayDeque<Value>(List.of(update));
    while (parts.size() < count) {
      Instruction waiting = Builder.before(phi).phi(type);
      waiting.addIncoming(form.entry(), neutral);
      waiting.addIncoming(form.latch(), parts.getFirst());
      parts.addFirst(waiting);
    }
    phi.replaceOperand(update, parts.getFirst());

    // The oldest parts are ready first, and are joined first.
    Builder after = Builder.atStart(form.exit(), update.location());
    while (parts.size() > 1) {
      parts.addLast(after.binary(operation, parts.removeFirst(), parts.removeFirst()));
    }
    later.forEach(user -> user.replaceOperand(update, parts.getFirst()));
  }
}
