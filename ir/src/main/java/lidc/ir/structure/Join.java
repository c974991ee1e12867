package lidc.ir.structure;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Fact;

/** The end of a new diamond, where the jumps that its two arms leave pending become one set. */
final class Join {
  /** The last block of an arm, and the jumps that are pending there, by target. */
  record Side(Block end, Map<Block, Jump> pending) {
    Fact takes(Block target) {
      Jump jump = pending.get(target);
      if (jump == null) {
        return Jump.NEVER;
      }
      return pending.size() == 1 ? Jump.ALWAYS : jump.taken();
    }
  }

  private final Block block;
  private final Jump guard;
  private final Side first;
  private final Side second;

  /** The first side runs if {@code guard} is taken, and else the second. */
  Join(Block block, Jump guard, Side first, Side second) {
    this.block = block;
    this.guard = guard;
    this.first = first;
    this.second = second;
  }

  /**
   * The jumps that are pending after the diamond.
   *
   * @param before those that were pending beside the guard
   */
  Map<Block, Jump> merge(Map<Block, Jump> before) {
    var merged = new LinkedHashMap<Block, Jump>(first.pending());
    second.pending().forEach((target, jump) -> merged.merge(target, jump, this::mergeArguments));
    merged.replaceAll(
        (target, jump) ->
            jump.equals(before.get(target)) && !first.pending().containsKey(target)
                ? jump
                : jump.takenIf(mergeFlags(target)));
    return merged;
  }

  private Jump mergeArguments(Jump a, Jump b) {
    List<Instruction> models = a.target().phis();
    var arguments = new ArrayList<Value>();
    for (int i = 0; i < models.size(); i++) {
      Value x = a.arguments().get(i);
      Value y = b.arguments().get(i);
      arguments.add(x.equals(y) ? x : place(models.get(i).blankCopy(), x, y));
    }
    return new Jump(a.target(), a.taken(), arguments, a.edges() + b.edges(), a.location());
  }

  private Fact mergeFlags(Block target) {
    Fact a = first.takes(target);
    Fact b = second.takes(target);
    if (a.equals(b)) {
      return a;
    }
    if (a.equals(Jump.ALWAYS) && b.equals(Jump.NEVER)) {
      return guard.taken();
    }
    if (a.equals(Jump.NEVER) && b.equals(Jump.ALWAYS)) {
      return new Fact(guard.taken().condition(), !guard.taken().holds());
    }
    boolean holds = a.condition() instanceof Constant ? b.holds() : a.holds();
    var flag = new Instruction(Opcode.PHI, Type.I1, List.of(), guard.location());
    return new Fact(place(flag, bitOf(a, holds, first), bitOf(b, holds, second)), holds);
  }

  /** An i1 that equals {@code holds} when the fact is true. */
  private Value bitOf(Fact fact, boolean holds, Side side) {
    if (fact.holds() == holds) {
      return fact.condition();
    }
    return fact.condition() instanceof Constant constant
        ? new Constant(Type.I1, ~constant.bits())
        : Builder.atEnd(side.end(), guard.location()).not(fact.condition());
  }

  private Instruction place(Instruction phi, Value fromFirst, Value fromSecond) {
    phi.addIncoming(first.end(), fromFirst);
    phi.addIncoming(second.end(), fromSecond);
    block.append(phi);
    return phi;
  }
}
