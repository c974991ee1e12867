package lidc.ir.structure;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.opt.Cost;
import lidc.ir.region.Region;

/** The conversion of one conditional, whose arms have been converted already. */
final class IfConversion {
  /** Larger arms stay, so that a long else-if chain is not walked again at each of its levels. */
  private static final int MOST_STEPS = 1000;

  /** How many shared reads may each need the one before for its index. */
  private static final int MOST_INDIRECTIONS = 4;

  private final Region.Conditional conditional;
  private final Speculation speculation;
  private final Replacements replaced;
  private final SteeredArm ifTrue;
  private final SteeredArm ifFalse;
  private final List<Region.Merge> merges;
  private final List<Region.Step> before = new ArrayList<>();
  private final Deque<Region.Step> after = new ArrayDeque<>();

  IfConversion(Region.Conditional conditional, Speculation speculation, Replacements replaced) {
    this.conditional = conditional;
    this.speculation = speculation;
    this.replaced = replaced;
    ifTrue = new SteeredArm(conditional.ifTrue(), speculation);
    ifFalse = new SteeredArm(conditional.ifFalse(), speculation);
    merges = new ArrayList<>(conditional.merges());
  }

  /** The steps that take the conditional's place. */
  List<Region.Step> steps() {
    if (conditional.ifTrue().steps().size() + conditional.ifFalse().steps().size() > MOST_STEPS) {
      return List.of(conditional);
    }
    survey();
    for (int i = 0; i < MOST_INDIRECTIONS && shareReads(); i++) {
      survey();
    }
    shareWrites();
    var steered = new ArrayList<Region.Merge>();
    for (Region.Merge old : merges) {
      Region.Merge merge = replaced.in(old);
      if (ifTrue.isEarly(merge.ifTrue()) && ifFalse.isEarly(merge.ifFalse())) {
        replaced.replace(merge.phi(), choose(merge.ifTrue(), merge.ifFalse()));
      } else {
        steered.add(merge);
      }
    }
    Region yes = ifTrue.remainder();
    Region no = ifFalse.remainder();
    var steps = new ArrayList<Region.Step>(before);
    if (!yes.steps().isEmpty() || !no.steps().isEmpty()) {
      steps.add(
          new Region.Conditional(
              conditional.condition(), yes, no, steered, conditional.location()));
    }
    steps.addAll(after);
    return steps;
  }

  private void survey() {
    ifTrue.survey();
    ifFalse.survey();
  }

  /** Computes two early values before the conditional, and selects between them. */
  private Value choose(Value a, Value b) {
    ifTrue.hoist(a, before);
    ifFalse.hoist(b, before);
    if (a.equals(b) || b instanceof Undefined) {
      return a;
    }
    if (a instanceof Undefined) {
      return b;
    }
    var select =
        new Instruction(
            Opcode.SELECT,
            a.type(),
            List.of(conditional.condition(), a, b),
            conditional.location());
    before.add(new Region.Operation(select));
    return select;
  }

  private boolean shareReads() {
    boolean shared = false;
    for (Pair pair : pairs(ifTrue.leadingReads(), ifFalse.leadingReads())) {
      Instruction kept = pair.ifTrue();
      Instruction dropped = pair.ifFalse();
      if (ifTrue.isEarly(kept.operand(0)) && ifFalse.isEarly(dropped.operand(0))) {
        kept.setOperand(0, choose(kept.operand(0), dropped.operand(0)));
        ifTrue.take(kept);
        ifFalse.take(dropped);
        before.add(new Region.Operation(kept));
        replaced.replace(dropped, kept);
        speculation.shareRead(kept.memory());
        shared = true;
      }
    }
    return shared;
  }

  private void shareWrites() {
    boolean isSlow =
        Stream.of(conditional.ifTrue(), conditional.ifFalse())
            .flatMap(Region::operations)
            .anyMatch(Cost::isSlow);
    for (Pair pair : pairs(ifTrue.trailingWrites(), ifFalse.trailingWrites())) {
      Instruction kept = pair.ifTrue();
      // One late store would have the nearer of the two distances, and the longer of the two times.
      if (isSlow
          && speculation.isRead(kept.memory())
          && !kept.operand(0).equals(pair.ifFalse().operand(0))) {
        return;
      }
      if (kept.hasStrobes() != pair.ifFalse().hasStrobes()) {
        Instruction whole = kept.hasStrobes() ? pair.ifFalse() : kept;
        Type strobes = Type.integer(kept.memory().strobeWidth());
        whole.addOperand(new Constant(strobes, strobes.mask()));
      }
      for (int i = 0; i < kept.operands().size(); i++) {
        var phi = new Instruction(Opcode.PHI, kept.operand(i).type(), List.of(), kept.location());
        merges.add(new Region.Merge(phi, kept.operand(i), pair.ifFalse().operand(i)));
        kept.setOperand(i, phi);
      }
      ifTrue.take(kept);
      ifFalse.take(pair.ifFalse());
      pair.ifFalse().erase();
      after.addFirst(new Region.Operation(kept));
    }
  }

  /** Accesses of one memory, one from each arm. */
  private record Pair(Instruction ifTrue, Instruction ifFalse) {}

  private static List<Pair> pairs(
      Map<Memory, Deque<Instruction>> ifTrue, Map<Memory, Deque<Instruction>> ifFalse) {
    var pairs = new ArrayList<Pair>();
    ifTrue.forEach(
        (memory, accesses) -> {
          Deque<Instruction> partners = ifFalse.getOrDefault(memory, new ArrayDeque<>());
          while (!accesses.isEmpty() && !partners.isEmpty()) {
            pairs.add(new Pair(accesses.pop(), partners.pop()));
          }
        });
    return pairs;
  }
}
