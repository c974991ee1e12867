package lidc.ir.tune.queue;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Leeway;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Dependences;
import lidc.ir.depend.Shift;
import lidc.ir.structure.RegionEdits;

/**
 * Compares the address of each of some reads with those of the last writes, and forwards the
 * youngest word that matches. An iteration enters and leaves the queue as a whole, so it cannot
 * overflow.
 */
final class LoadStoreQueue {
  /**
   * @param lateAges for each read that it serves: the words of iterations fewer than this many back
   *     are not there yet, as a rule
   * @param depth how many earlier iterations it holds
   * @param sparesPort whether a read that matches leaves the memory's port to others
   */
  record Plan(Map<Instruction, Integer> lateAges, int depth, boolean sparesPort) {}

  /**
   * A word that a read gets if the flag is set. It can be only if there is a match, which is known
   * early.
   */
  private record Offer(Value match, Value flag, Value word) {
    boolean isSure() {
      return match.equals(flag);
    }
  }

  private final Hazards hazards;
  private final RegionEdits edits;
  private final Plan plan;
  private final Map<Instruction, WriteHistory> histories = new LinkedHashMap<>();

  private LoadStoreQueue(Hazards hazards, RegionEdits edits, Plan plan) {
    this.hazards = hazards;
    this.edits = edits;
    this.plan = plan;
  }

  static void build(Hazards hazards, RegionEdits edits, Plan plan) {
    var queue = new LoadStoreQueue(hazards, edits, plan);
    for (int i = hazards.writes.size() - 1; i >= 0; i--) {
      Instruction write = hazards.writes.get(i);
      queue.histories.put(write, new WriteHistory(hazards, edits, write, plan.depth()));
    }
    plan.lateAges().forEach(queue::serve);
  }

  private void serve(Instruction read, int lateAges) {
    var steps =
        new Steps(
            edits.before(hazards.stepOf(read, hazards.places.of(read).region())), read.location());
    Value tag = WriteHistory.tagOf(read.operand(0), steps);
    var offers = new ArrayList<Offer>();
    int late = 0;
    for (int age = 0; age <= plan.depth(); age++) {
      for (WriteHistory.Entry entry : entriesFor(read, age)) {
        Value match = steps.emit(Opcode.EQ, Type.I1, entry.tag(), tag);
        Value made = entry.made();
        offers.add(
            new Offer(
                match,
                made == null ? match : steps.emit(Opcode.AND, Type.I1, match, made),
                entry.word()));
      }
      late = age < lateAges ? offers.size() : late;
    }
    // A young word has little time to spare, so the groups double in size and the first comes last.
    Value word = fetch(read, offers.stream().map(Offer::match).toList(), steps);
    var lateGroups = new ArrayList<Offer>();
    for (int end = offers.size(); end > 0; end = Integer.highestOneBit(end - 1)) {
      int start = Integer.highestOneBit(end - 1);
      Offer group = best(offers.subList(start, end), steps);
      if (start < late) {
        lateGroups.add(group);
      } else {
        word = steps.select(group.flag(), group.word(), word);
      }
    }
    edits.replace(read, lateGroups.isEmpty() ? word : awaited(lateGroups, word, steps));
  }

  /** Waits only for the youngest group that matches; the oldest is given first. */
  private static Value awaited(List<Offer> groups, Value otherwise, Steps steps) {
    Offer oldest = groups.get(0);
    Value word =
        groups.stream().allMatch(Offer::isSure)
            ? oldest.word()
            : steps.select(oldest.flag(), oldest.word(), otherwise);
    for (Offer group : groups.subList(1, groups.size())) {
      word =
          steps.steer(
              group.match(),
              List.of(),
              group.isSure() ? group.word() : steps.select(group.flag(), group.word(), word),
              List.of(),
              word,
              true);
    }
    return steps.steer(
        steps.reduce(Opcode.OR, groups.stream().map(Offer::match).toList()),
        List.of(),
        word,
        List.of(),
        otherwise,
        true);
  }

  /** Youngest first. */
  private List<WriteHistory.Entry> entriesFor(Instruction read, int age) {
    return histories.keySet().stream()
        .filter(write -> age == 0 ? hazards.meetsAtOnce(write, read) : mayMeet(write, read, age))
        .map(write -> requireNonNull(histories.get(write)).entry(age, read))
        .toList();
  }

  private boolean mayMeet(Instruction write, Instruction read, int age) {
    int loops = hazards.places.of(read).loops().size();
    return IntStream.range(loops - hazards.nest.size(), loops)
        .anyMatch(
            level ->
                hazards.dependences.mayMeet(
                    write,
                    read,
                    Dependences.at(
                        level, level == loops - 1 ? Shift.of(age) : Shift.LATER, loops)));
  }

  private Value fetch(Instruction read, List<Value> matches, Steps steps) {
    var leeway = new Leeway(plan.depth() + 1, hazards.nest.size());
    if (!plan.sparesPort() || matches.isEmpty()) {
      return steps.read(read, leeway);
    }
    Steps miss = steps.arm();
    Value word = miss.read(read, leeway);
    return steps.steer(
        steps.reduce(Opcode.OR, matches),
        List.of(),
        new Undefined(read.type()),
        miss.list(),
        word,
        false);
  }

  private static Offer best(List<Offer> offers, Steps steps) {
    if (offers.size() == 1) {
      return offers.get(0);
    }
    Offer young = best(offers.subList(0, offers.size() / 2), steps);
    Offer old = best(offers.subList(offers.size() / 2, offers.size()), steps);
    Value match = steps.emit(Opcode.OR, Type.I1, young.match(), old.match());
    return new Offer(
        match,
        young.isSure() && old.isSure()
            ? match
            : steps.emit(Opcode.OR, Type.I1, young.flag(), old.flag()),
        steps.select(young.flag(), young.word(), old.word()));
  }
}
