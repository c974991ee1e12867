package lidc.ir.tune.nest;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.depend.Claim;
import lidc.ir.depend.Dependences;
import lidc.ir.depend.Shift;
import lidc.ir.region.Region;
import lidc.ir.source.Pragma;
import lidc.ir.tune.Latency;

/**
 * The pairs of accesses in a nest that may touch one word, and whether interleaving keeps each in
 * order. Items start in order and advance at one pace, so a later item is never further on.
 */
final class Hazards {
  private enum Phase {
    PROLOGUE,
    BODY,
    EPILOGUE
  }

  /** {@code second} may follow {@code first} on one word, in a later item or in the same. */
  private record Hazard(Instruction first, Instruction second, boolean crossesItems) {}

  private final Nest nest;
  private final Reach reach;
  private final Dependences dependences;
  private final Map<Instruction, Phase> phases = new LinkedHashMap<>();
  private final List<Hazard> hazards = new ArrayList<>();

  /** Looks only at items and steps that are within reach of each other. */
  Hazards(Nest nest, Reach reach, Dependences dependences) {
    this.nest = nest;
    this.reach = reach;
    this.dependences = dependences;
    Steps.accesses(nest.prologue()).forEach(access -> phases.put(access, Phase.PROLOGUE));
    Steps.accesses(List.of(nest.inner())).forEach(access -> phases.put(access, Phase.BODY));
    Steps.accesses(nest.epilogue()).forEach(access -> phases.put(access, Phase.EPILOGUE));
    for (Instruction first : phases.keySet()) {
      for (Instruction second : phases.keySet()) {
        if (Survey.conflict(first, second)) {
          add(first, second);
        }
      }
    }
  }

  private void add(Instruction first, Instruction second) {
    if (meetInLaterItem(first, second, new Shift(1 - reach.steps(), reach.steps() - 1))) {
      hazards.add(new Hazard(first, second, true));
    }
    if (areInBody(first, second)
        ? dependences.leastDistance(first, second, nest.inner()).isPresent()
        : phaseOf(first).compareTo(phaseOf(second)) < 0
            && dependences.mayMeetInOneIteration(first, second)) {
      hazards.add(new Hazard(first, second, false));
    }
  }

  /** {@code inner} is the shift in the inner loop, if both stand in it. */
  private boolean meetInLaterItem(Instruction first, Instruction second, Shift inner) {
    int loops = dependences.commonLoops(first, second).size();
    int outermost = dependences.places().of(nest.outermost().body()).loops().size() - 1;
    return IntStream.range(outermost, outermost + nest.levels().size())
        .anyMatch(
            level -> {
              var shifts =
                  new ArrayList<>(Dependences.at(level, new Shift(1, reach.items() - 1), loops));
              if (areInBody(first, second)) {
                shifts.set(loops - 1, inner);
              }
              return dependences.mayMeet(first, second, shifts);
            });
  }

  Reach reach() {
    return reach;
  }

  /** A memory whose accesses interleaving would reorder, given whether items end in order. */
  Optional<Memory> obstacle(boolean endInOrder) {
    return hazards.stream()
        .filter(
            hazard -> hazard.crossesItems() && !isKept(hazard.first(), hazard.second(), endInOrder))
        .map(hazard -> hazard.first().memory())
        .findFirst();
  }

  private boolean isKept(Instruction first, Instruction second, boolean endInOrder) {
    return phaseOf(first) == Phase.PROLOGUE
        || (phaseOf(second) == Phase.EPILOGUE && endInOrder)
        || (areInBody(first, second)
            && !meetInLaterItem(first, second, new Shift(1 - reach.steps(), -1)));
  }

  /** Whether an item may read what an earlier one writes. */
  boolean passWords() {
    return hazards.stream()
        .anyMatch(hazard -> hazard.crossesItems() && hazard.second().opcode() == Opcode.READ);
  }

  /** The longest time from a read to where a later item can read what became of its word. */
  double passingTime(Latency latency) {
    return hazards.stream()
        .filter(
            hazard ->
                hazard.crossesItems()
                    && hazard.second().opcode() == Opcode.READ
                    && phaseOf(hazard.first()) == phaseOf(hazard.second()))
        .mapToDouble(
            hazard ->
                Recurrence.throughMemory(
                    hazard.second(), hazard.first(), nest.outer().body(), latency))
        .max()
        .orElse(0);
  }

  /**
   * The writes of a memory take turns, so a read between two of them that the second needs is on a
   * recurrence of every iteration. This is the longest such time.
   */
  double turnTime(Latency latency) {
    var item =
        new Region(
            Steps.join(Steps.join(nest.prologue(), nest.inner().body().steps()), nest.epilogue()));
    var written = new HashSet<Memory>();
    double longest = 0;
    for (Instruction read : phases.keySet()) {
      if (read.opcode() == Opcode.READ && written.contains(read.memory())) {
        longest =
            phases.keySet().stream()
                .filter(write -> Survey.conflict(read, write))
                .mapToDouble(write -> Recurrence.throughMemory(read, write, item, latency))
                .reduce(longest, Math::max);
      }
      written.addAll(read.writtenMemories());
    }
    return longest;
  }

  /** The least distances in the interleaved loop, whose own subscripts no longer show them. */
  List<Pragma> distances(int lanes, int spacing) {
    var claims = new ArrayList<Pragma>();
    for (Memory memory :
        phases.keySet().stream()
            .flatMap(access -> access.writtenMemories().stream())
            .distinct()
            .toList()) {
      for (String kind : Claim.HAZARDS) {
        long least =
            hazards.stream()
                .filter(
                    hazard ->
                        hazard.first().memory().equals(memory)
                            && Claim.hazardOf(hazard.first(), hazard.second()).equals(kind))
                .mapToLong(hazard -> hazard.crossesItems() ? spacing : lanes)
                .reduce(Claim.NEVER, Math::min);
        if (least > 1) {
          claims.add(Claim.proven(nest.inner().source().location(), memory, kind, least));
        }
      }
    }
    return claims;
  }

  private boolean areInBody(Instruction first, Instruction second) {
    return phaseOf(first) == Phase.BODY && phaseOf(second) == Phase.BODY;
  }

  private Phase phaseOf(Instruction access) {
    return requireNonNull(phases.get(access));
  }
}
