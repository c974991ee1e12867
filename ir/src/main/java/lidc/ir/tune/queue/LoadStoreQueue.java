package lidc.ir.tune.queue;

import java.util.ArrayList;
import lidc.ir.depend.Dependences;
import lidc.ir.cdfg.Instruction;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Leeway;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Opcode;
import lidc.ir.structure.RegionEdits;
import lidc.ir.depend.Shift;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import static java.util.Objects.requireNonNull;

/**
 * Compares the address of each of some reads with those of the last writes, and forwards the youngest
 * word that matches. An iteration enters and leaves the queue as a whole, so it cannot overflow.
 */
final class LoadStoreQueue {
  /**
   * @param depth how many earlier iterations it holds
   * @param lateAges the words of iterations fewer than this many back are not there yet, as a rule
   * @param sparesPort whether a read that matches leaves the memory's port to others
   */
  record Plan(List<Instruction> reads, int depth, int lateAges, boolean sparesPort) {}

  /** A word that a read gets if the flag is set. */
  private record Offer(Value flag, Value word) {}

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
    plan.reads().forEach(queue::serve);
  }

  private void serve(Instruction read) {
    var steps = new Steps(edits.before(hazards.stepOf(read, hazards.places.of(read).region())), read.location());
    Value tag = WriteHistory.tagOf(read.operand(0), steps);
    var matches = new ArrayList<Value>();
    var offers = new ArrayList<Offer>();
    int late = 0;
    for (int age = 0; age <= plan.depth(); age++) {
      for (WriteHistory.Entry entry : entriesFor(read, age)) {
        Value match = steps.emit(Opcode.EQ, Type.I1, entry.tag(), tag);
        Value made = entry.made();
        matches.add(match);
        offers.add(new Offer(made == null ? match : steps.emit(Opcode.AND, Type.I1, match, made), entry.word()));
      }
      late = age < plan.lateAges() ? offers.size() : late;
    }
    Value word = youngest(offers.subList(late, offers.size()), fetch(read, matches, steps), steps);
    if (late > 0) {
      List<Offer> recent = offers.subList(0, late);
      boolean isSure = IntStream.range(0, late).allMatch(i -> recent.get(i).flag().equals(matches.get(i)));
      Value awaited = isSure ? youngest(recent.subList(0, late - 1), recent.get(late - 1).word(), steps) : youngest(recent, word, steps);
      word = steps.steer(steps.reduce(Opcode.OR, matches.subList(0, late)), List.of(), awaited, List.of(), word, true);
    }
    edits.replace(read, word);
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
        .anyMatch(level -> hazards.dependences.mayMeet(write, read, Dependences.at(level, level == loops - 1 ? Shift.of(age) : Shift.LATER, loops)));
  }

  private Value fetch(Instruction read, List<Value> matches, Steps steps) {
    var leeway = new Leeway(plan.depth() + 1, hazards.nest.size());
    if (!plan.sparesPort() || matches.isEmpty()) {
      return steps.read(read, leeway);
    }
    Steps miss = steps.arm();
    Value word = miss.read(read, leeway);
    return steps.steer(steps.reduce(Opcode.OR, matches), List.of(), new Undefined(read.type()), miss.list(), word, false);
  }

  /** The first word has the least time to spare, so it passes only one select. */
  private static Value youngest(List<Offer> offers, Value otherwise, Steps steps) {
    if (offers.isEmpty()) {
      return otherwise;
    }
    Value rest = otherwise;
    if (offers.size() > 1) {
      Offer older = best(offers.subList(1, offers.size()), steps);
      rest = steps.select(older.flag(), older.word(), otherwise);
    }
    return steps.select(offers.get(0).flag(), offers.get(0).word(), rest);
  }

  private static Offer best(List<Offer> offers, Steps steps) {
    if (offers.size() == 1) {
      return offers.get(0);
    }
    Offer young = best(offers.subList(0, offers.size() / 2), steps);
    Offer old = best(offers.subList(offers.size() / 2, offers.size()), steps);
    return new Offer(steps.emit(Opcode.OR, Type.I1, young.flag(), old.flag()), steps.select(young.flag(), young.word(), old.word()));
  }
}
