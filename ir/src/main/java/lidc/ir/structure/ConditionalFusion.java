package lidc.ir.structure;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Fact;
import lidc.ir.region.Region;

/**
 * Makes one conditional of neighbours that test the same or the opposite condition. Pure work
 * between them moves ahead of both, so it must not use what the first one merges.
 */
final class ConditionalFusion {
  private final Region.Conditional first;
  private final Fact fact;
  private final List<Region.Step> ifTrue = new ArrayList<>();
  private final List<Region.Step> ifFalse = new ArrayList<>();
  private final List<Region.Merge> merges = new ArrayList<>();
  private final Set<Value> merged = new HashSet<>();

  // What each merge so far is known to be, inside either arm.
  private final Replacements onTrue = new Replacements();
  private final Replacements onFalse = new Replacements();

  private ConditionalFusion(Region.Conditional first) {
    this.first = first;
    fact = factOf(first);
    ifTrue.addAll(first.ifTrue().steps());
    ifFalse.addAll(first.ifFalse().steps());
    first.merges().forEach(this::addMerge);
  }

  static Region fuse(Region region) {
    var steps = new ArrayList<Region.Step>();
    List<Region.Step> old = region.steps();
    int next = 0;
    while (next < old.size()) {
      Region.Step step = old.get(next++);
      if (step instanceof Region.Conditional conditional) {
        var fusion = new ConditionalFusion(conditional);
        next = fusion.absorbFrom(old, next, steps);
        steps.add(fusion.result());
      } else if (step instanceof Region.Loop loop) {
        steps.add(
            new Region.Loop(
                loop.source(),
                loop.carried(),
                fuse(loop.body()),
                loop.condition(),
                loop.repeatsOn(),
                loop.trips()));
      } else {
        steps.add(step);
      }
    }
    return new Region(steps);
  }

  /** Takes in the neighbours from {@code start} on, and gives the position after the last. */
  private int absorbFrom(List<Region.Step> steps, int start, List<Region.Step> before) {
    int end = start;
    for (int i = start; i < steps.size(); i++) {
      if (steps.get(i) instanceof Region.Conditional next
          && factOf(next).condition().equals(fact.condition())) {
        before.addAll(steps.subList(end, i));
        absorb(next);
        end = i + 1;
      } else if (!canMoveAhead(steps.get(i))) {
        break;
      }
    }
    return end;
  }

  private boolean canMoveAhead(Region.Step step) {
    return step instanceof Region.Operation operation
        && operation.instruction().opcode().isPure()
        && operation.instruction().operands().stream().noneMatch(merged::contains);
  }

  private void absorb(Region.Conditional next) {
    boolean same = factOf(next).holds() == fact.holds();
    ifTrue.addAll(onTrue.throughout(same ? next.ifTrue() : next.ifFalse()).steps());
    ifFalse.addAll(onFalse.throughout(same ? next.ifFalse() : next.ifTrue()).steps());
    for (Region.Merge merge : next.merges()) {
      Value yes = onTrue.of(same ? merge.ifTrue() : merge.ifFalse());
      Value no = onFalse.of(same ? merge.ifFalse() : merge.ifTrue());
      addMerge(new Region.Merge(merge.phi(), yes, no));
    }
  }

  private void addMerge(Region.Merge merge) {
    merges.add(merge);
    merged.add(merge.phi());
    onTrue.put(merge.phi(), merge.ifTrue());
    onFalse.put(merge.phi(), merge.ifFalse());
  }

  private Region.Conditional result() {
    return new Region.Conditional(
        first.condition(),
        fuse(new Region(ifTrue)),
        fuse(new Region(ifFalse)),
        merges,
        first.location());
  }

  private static Fact factOf(Region.Conditional conditional) {
    return new Fact(conditional.condition(), true).withoutNegation();
  }
}
