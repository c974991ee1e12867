package lidc.ir.structure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;
import org.jspecify.annotations.Nullable;

/** Collects additions to the regions of a function, and then makes them all at once. */
public final class RegionEdits {
  private final IdentityHashMap<Region.Step, List<Region.Step>> before = new IdentityHashMap<>();
  private final IdentityHashMap<Region.Step, List<Region.Step>> after = new IdentityHashMap<>();
  private final Map<Region, List<Region.Merge>> merges = new HashMap<>();
  private final Map<Region, List<Region.Carried>> carried = new HashMap<>();
  private final Replacements replacements = new Replacements();

  /** Where steps go that shall run just before one that is there. */
  public List<Region.Step> before(Region.Step step) {
    return before.computeIfAbsent(step, unused -> new ArrayList<>());
  }

  public List<Region.Step> after(Region.Step step) {
    return after.computeIfAbsent(step, unused -> new ArrayList<>());
  }

  /** A new phi at the end of a conditional. */
  public Instruction merge(Region.Conditional conditional, Value ifTrue, Value ifFalse) {
    var phi = new Instruction(Opcode.PHI, ifTrue.type(), List.of(), conditional.location());
    merges
        .computeIfAbsent(conditional.ifTrue(), unused -> new ArrayList<>())
        .add(new Region.Merge(phi, ifTrue, ifFalse));
    return phi;
  }

  public void carry(Region.Loop loop, Instruction phi, Value initial, Value next) {
    carried
        .computeIfAbsent(loop.body(), unused -> new ArrayList<>())
        .add(new Region.Carried(phi, initial, next));
  }

  /** All uses go to the replacement. The old instruction stays, as dead code. */
  public void replace(Instruction old, Value replacement) {
    replacements.put(old, replacement);
  }

  public void applyTo(Function function, Region body) {
    RegionWriter.write(function, replacements.throughout(edited(body)));
  }

  private Region edited(Region region) {
    var steps = new ArrayList<Region.Step>();
    for (Region.Step step : region.steps()) {
      steps.addAll(before.getOrDefault(step, List.of()));
      if (step instanceof Region.Conditional old) {
        steps.add(
            new Region.Conditional(
                old.condition(),
                edited(old.ifTrue()),
                edited(old.ifFalse()),
                both(old.merges(), merges.get(old.ifTrue())),
                old.location(),
                old.isTrueArmLate()));
      } else if (step instanceof Region.Loop old) {
        steps.add(
            new Region.Loop(
                old.source(),
                both(old.carried(), carried.get(old.body())),
                edited(old.body()),
                old.condition(),
                old.repeatsOn(),
                old.trips()));
      } else {
        steps.add(step);
      }
      steps.addAll(after.getOrDefault(step, List.of()));
    }
    return new Region(steps);
  }

  private static <T> List<T> both(List<T> old, @Nullable List<T> added) {
    return added == null ? old : Stream.concat(old.stream(), added.stream()).toList();
  }
}
