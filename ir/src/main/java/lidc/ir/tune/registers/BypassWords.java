package lidc.ir.tune.registers;

import java.util.List;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.depend.Claim;
import lidc.ir.depend.Dependences;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;

/**
 * Promotes a word of an innermost loop although other accesses walk through its array and may meet
 * it. Each of them compares its index with the word's, and on a match uses the register. That is
 * done only if they are all reads or all writes, so that none of them waits for another.
 */
public final class BypassWords implements TuningPass {
  private static final int MOST_WATCHED = 8;

  /** A comparison and a merge. */
  private static final long COST_OF_WATCHING = 2;

  @Override
  public String name() {
    return "bypass-words";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    Region body = Regions.of(function);
    var dependences = new Dependences(function, body);
    Places places = dependences.places();
    var edits = new Edits(function, body);
    List<Memory> shared = Accesses.sharedMemories(body);
    for (Region.Loop loop :
        places.loops().stream().filter(loop -> PortLoad.isInnermost(loop.body())).toList()) {
      Accesses.byMemory(loop.body(), shared)
          .forEach(
              (memory, all) -> {
                List<Instruction> own =
                    all.stream()
                        .filter(
                            access ->
                                Accesses.isPlain(access)
                                    && places.isInvariant(access.operand(0), loop))
                        .toList();
                List<Instruction> others =
                    all.stream().filter(access -> !own.contains(access)).toList();
                if (!applies(own, others, loop, dependences)) {
                  return;
                }
                Wishes.Wish wish = Accesses.wish(Mechanism.PROMOTE, own, places, function, tuning);
                String remark =
                    "a word of '"
                        + memory.name()
                        + "' stays in a register through this loop; the other accesses compare their indices with its own";
                if ((wish.isForced() || PortLoad.trips(loop, tuning, dependences) > 2)
                    && tuning.grant(
                        wish, COST_OF_WATCHING * others.size(), loop.source().location(), remark)) {
                  var word = new HeldWord(own, edits);
                  others.forEach(word::watch);
                  word.hold(
                      loop,
                      loop,
                      own.stream()
                          .anyMatch(
                              access -> Accesses.isWrite(access) && !places.of(access).isArm()));
                }
              });
    }
    return edits.apply();
  }

  private static boolean applies(
      List<Instruction> own, List<Instruction> others, Region.Loop loop, Dependences dependences) {
    return own.stream().map(access -> access.operand(0)).distinct().count() == 1
        && others.size() <= MOST_WATCHED
        && others.stream().map(Instruction::opcode).distinct().count() == 1
        && Stream.concat(own.stream(), others.stream()).anyMatch(Accesses::isWrite)
        && Claim.of(loop.source()).isEmpty()
        && others.stream()
            .allMatch(other -> Walk.of(other, List.of(loop), dependences).isPresent());
  }
}
