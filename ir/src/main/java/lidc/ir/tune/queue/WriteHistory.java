package lidc.ir.tune.queue;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import lidc.ir.structure.RegionEdits;
import org.jspecify.annotations.Nullable;

/**
 * What one write did in this iteration and in the last ones. Addresses pass through a row of
 * registers and are known early; words may come late, and go through delay lines.
 */
final class WriteHistory {
  /**
   * The write in one iteration.
   *
   * @param tag its address under a 1; or 0 if it is known early that it was not made
   * @param made whether it was made, if only the words that are read decide that
   */
  record Entry(Value tag, @Nullable Value made, Value word) {}

  private final Hazards hazards;
  private final RegionEdits edits;
  private final Instruction write;
  private final List<Entry> entries = new ArrayList<>();

  private final Map<Places.Place, Entry> current = new HashMap<>();

  WriteHistory(Hazards hazards, RegionEdits edits, Instruction write, int depth) {
    this.hazards = hazards;
    this.edits = edits;
    this.write = write;
    entries.add(seenIn(hazards.places.of(hazards.loop.body())));
    for (int age = 1; age <= depth; age++) {
      Entry younger = entries.get(age - 1);
      Value made = younger.made();
      entries.add(
          new Entry(
              older(younger.tag(), new Constant(younger.tag().type(), 0), "address"),
              made == null ? null : older(made, new Undefined(Type.I1), "made"),
              hazards.places.isInvariant(write.operand(1), hazards.nest.get(0))
                  ? write.operand(1)
                  : older(younger.word(), new Undefined(younger.word().type()), "word")));
    }
  }

  /** Whether only a word that is read decides if the write is made. */
  static boolean isDecidedLate(Hazards hazards, Instruction write) {
    return arms(hazards.places.of(write), hazards.places.of(hazards.loop.body())).stream()
        .anyMatch(arm -> hazards.isLate(conditionalOf(arm).condition()));
  }

  static Value tagOf(Value address, Steps steps) {
    Type wide = Type.integer(address.type().width() + 1);
    long flag = 1L << address.type().width();
    return address instanceof Constant constant
        ? new Constant(wide, constant.bits() | flag)
        : steps.emit(
            Opcode.OR, wide, steps.emit(Opcode.ZEXT, wide, address), new Constant(wide, flag));
  }

  /** As a read sees it, which at age 0 must follow the write. */
  Entry entry(int age, Instruction read) {
    return age > 0
        ? entries.get(age)
        : seenIn(hazards.places.of(write).commonWith(hazards.places.of(read)));
  }

  private Entry seenIn(Places.Place place) {
    return current.computeIfAbsent(
        place,
        unused -> {
          var after =
              new Steps(edits.after(hazards.stepOf(write, place.region())), write.location());
          Value word = raised(write.operand(1), new Undefined(write.operand(1).type()), place);
          Value tag = tagOf(address(place), after);
          if (hazards.places.of(write).equals(place)) {
            return new Entry(tag, null, word);
          }
          Value made =
              raised(
                  new Constant(Type.I1, 1),
                  new Constant(Type.I1, 0),
                  hazards.places.of(write),
                  place);
          return isDecidedLate(hazards, write)
              ? new Entry(tag, made, word)
              : new Entry(after.select(made, tag, new Constant(tag.type(), 0)), null, word);
        });
  }

  /** Taken out of its arms if their conditions are late, so that it does not wait for those. */
  private Value address(Places.Place place) {
    Set<Memory> written =
        hazards
            .loop
            .body()
            .operations()
            .flatMap(step -> step.writtenMemories().stream())
            .collect(Collectors.toSet());
    var slice =
        new Slice(
            value -> isSeenIn(value, place),
            step ->
                step.opcode().isPure()
                    || (step.opcode() == Opcode.READ
                        && !step.isVolatile()
                        && !written.contains(step.memory())),
            Map.of());
    Value address = write.operand(0);
    return isDecidedLate(hazards, write) && slice.reaches(address)
        ? slice.copy(
            address,
            new Steps(edits.before(hazards.stepOf(write, place.region())), write.location()))
        : raised(address, new Constant(address.type(), 0), place);
  }

  private boolean isSeenIn(Value value, Places.Place place) {
    return hazards.places.isInvariant(value, hazards.loop) || hazards.places.of(value).holds(place);
  }

  private Value raised(Value value, Value otherwise, Places.Place to) {
    return isSeenIn(value, to) ? value : raised(value, otherwise, hazards.places.of(value), to);
  }

  /** A value that a place has, as a place around it sees it. */
  private Value raised(Value value, Value otherwise, Places.Place from, Places.Place to) {
    Value outer = value;
    for (Places.Place arm : arms(from, to)) {
      Region.Conditional conditional = conditionalOf(arm);
      Instruction phi =
          arm.region().equals(conditional.ifTrue())
              ? edits.merge(conditional, outer, otherwise)
              : edits.merge(conditional, otherwise, outer);
      if (otherwise instanceof Instruction kept && kept.onlyKeepsHistory()) {
        phi.markOnlyKeepingHistory();
      }
      outer = phi;
    }
    return outer;
  }

  /**
   * A value as it was one iteration before, also if that belonged to an earlier run of the loop.
   */
  private Value older(Value value, Value initial, String part) {
    List<Region.Loop> nest = hazards.nest;
    var phis = new ArrayList<Instruction>();
    for (int level = 0; level < nest.size(); level++) {
      var phi = new Instruction(Opcode.PHI, value.type(), List.of(), write.location());
      phi.setName(hazards.memory.name() + "_queue_" + part);
      if (initial instanceof Undefined && level < nest.size() - 1) {
        phi.markOnlyKeepingHistory();
      }
      phis.add(phi);
    }
    Value next = value;
    for (int level = nest.size() - 1; level >= 0; level--) {
      edits.carry(
          nest.get(level), phis.get(level), level == 0 ? initial : phis.get(level - 1), next);
      if (level > 0) {
        next =
            raised(
                next,
                phis.get(level - 1),
                hazards.places.of(nest.get(level).body()),
                hazards.places.of(nest.get(level - 1).body()));
      }
    }
    return phis.get(phis.size() - 1);
  }

  /** Innermost first. */
  private static List<Places.Place> arms(Places.Place inner, Places.Place outer) {
    var arms =
        new ArrayList<>(
            inner.path().stream().skip(outer.path().size()).filter(Places.Place::isArm).toList());
    Collections.reverse(arms);
    return arms;
  }

  private static Region.Conditional conditionalOf(Places.Place arm) {
    return (Region.Conditional) requireNonNull(arm.step());
  }
}
