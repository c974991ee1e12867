package lidc.sim.cdfg;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Opcode;
import lidc.ir.depend.Claim;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.source.Diagnostic;
import lidc.sim.call.CheckFailedException;

/** Watches a structured kernel, and stops it where an access breaks a {@link Claim} of its loop. */
public final class ClaimChecker implements KernelObserver {
  /** An access to one word. */
  private record Touch(Instruction access, long iteration) {}

  /** One claim, during a run of its loop. */
  private static final class Watch {
    final Claim claim;
    final Map<Long, List<Touch>> touches = new HashMap<>();
    long iteration;

    Watch(Claim claim) {
      this.claim = claim;
    }
  }

  private record Latch(Region.Loop loop, List<Watch> watches) {}

  private final Map<Instruction, Latch> latches = new HashMap<>();
  private final Map<Instruction, List<Watch>> ofAccesses = new HashMap<>();

  public ClaimChecker(Kernel kernel) {
    for (Function function : kernel.functions()) {
      for (Regions.Branch branch : Regions.branches(function)) {
        if (branch.step() instanceof Region.Loop loop) {
          List<Watch> watches = Claim.of(loop.source()).stream().map(Watch::new).toList();
          latches.put(branch.instruction(), new Latch(loop, watches));
          watches.forEach(watch -> watch(watch, loop.body()));
        }
      }
    }
  }

  private void watch(Watch watch, Region region) {
    region
        .operations()
        .filter(
            step ->
                (step.opcode() == Opcode.READ || step.opcode() == Opcode.WRITE)
                    && watch.claim.names(step.memory()))
        .forEach(
            access -> ofAccesses.computeIfAbsent(access, unused -> new ArrayList<>()).add(watch));
  }

  @Override
  public void branched(Instruction branch, boolean condition) {
    Latch latch = latches.get(branch);
    if (latch == null) {
      return;
    }
    for (Watch watch : latch.watches()) {
      watch.iteration++;
      if (condition != latch.loop().repeatsOn()) {
        watch.iteration = 0;
        watch.touches.clear();
      }
    }
  }

  @Override
  public void accessed(Instruction access, long index) {
    for (Watch watch : ofAccesses.getOrDefault(access, List.of())) {
      List<Touch> touches = watch.touches.computeIfAbsent(index, unused -> new ArrayList<>());
      for (Touch earlier : touches) {
        long distance = watch.iteration - earlier.iteration();
        if (distance > 0
            && distance < watch.claim.distance()
            && watch.claim.covers(earlier.access(), access)) {
          throw broken(watch, earlier, access, index);
        }
      }
      // Those that follow in this iteration must still see the access's touch before this one.
      List<Touch> own = touches.stream().filter(old -> old.access().equals(access)).toList();
      var now = new Touch(access, watch.iteration);
      if (!own.contains(now)) {
        touches.removeAll(own.subList(0, Math.max(0, own.size() - 1)));
        touches.add(now);
      }
    }
  }

  private static CheckFailedException broken(
      Watch watch, Touch earlier, Instruction access, long index) {
    Claim claim = watch.claim;
    String claimed =
        claim.distance() == Claim.NEVER ? "no dependence" : "a distance of " + claim.distance();
    return new CheckFailedException(
        Diagnostic.error(
                claim.pragma().location(),
                "this pragma claims %s for '%s', but the run has a distance of %d"
                    .formatted(claimed, claim.array(), watch.iteration - earlier.iteration()))
            .withNote(earlier.access().location(), told(earlier, index))
            .withNote(access.location(), told(new Touch(access, watch.iteration), index)));
  }

  private static String told(Touch touch, long index) {
    return "iteration %d %s word %d"
        .formatted(
            touch.iteration(), touch.access().opcode() == Opcode.READ ? "reads" : "writes", index);
  }
}
