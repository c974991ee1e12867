package lidc.ir.tune.registers;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.depend.Dependences;
import lidc.ir.depend.Shift;
import lidc.ir.opt.Cost;
import lidc.ir.region.Places;
import lidc.ir.region.Region;

/**
 * Neighbouring words of an array that move on by one in each iteration of a loop, and that nothing
 * but their own accesses writes. Only the leader's word comes from memory.
 *
 * @param leader the first access to each word, which runs whenever another of them does
 * @param lags for each access in program order, the iterations since the leader had its word
 * @param writesLate whether a word is stored just once, when its last write has had its turn
 */
record Window(Region.Loop loop, Walk leader, Map<Instruction, Integer> lags, boolean writesLate) {
  /** Beyond these, a port, a credit or a buffer is cheaper than the registers. */
  private static final int WIDEST_GAP = 8;

  private static final int LONGEST = 64;

  /** {@code all} is everything in the loop that may touch one memory. */
  static List<Window> find(Region.Loop loop, List<Instruction> all, Dependences dependences) {
    if (all.size() < 2
        || !all.stream().allMatch(access -> Accesses.isAccess(access) && !access.isVolatile())) {
      return List.of();
    }
    Places places = dependences.places();
    int depth = places.of(loop.body()).loops().size();
    List<Instruction> own =
        all.stream().filter(access -> places.of(access).loops().size() == depth).toList();
    var windows = new ArrayList<Window>();
    for (List<Walk> walks : Walk.inStep(own, List.of(loop), dependences)) {
      Walk origin = walks.get(0);
      long step = origin.step(loop);
      var tracks = new TreeMap<Long, NavigableMap<Long, List<Walk>>>();
      for (Walk walk : step == 0 ? List.<Walk>of() : walks) {
        long lead = walk.leadOver(origin);
        tracks
            .computeIfAbsent(Math.floorMod(lead, step), unused -> new TreeMap<>())
            .computeIfAbsent(-Math.floorDiv(lead, step), unused -> new ArrayList<>())
            .add(walk);
      }
      tracks.values().forEach(track -> cut(loop, track, places, windows));
    }
    return windows.stream()
        .filter(window -> window.isSound(all, dependences))
        .map(
            window ->
                new Window(loop, window.leader, window.lags, window.mayWriteLate(all, dependences)))
        .filter(
            window ->
                window.writesLate
                    || window.served().stream().anyMatch(read -> window.lagOf(read) > 0))
        .toList();
  }

  /** Cuts the accesses that visit the same words, sorted by when they do, into windows. */
  private static void cut(
      Region.Loop loop, NavigableMap<Long, List<Walk>> track, Places places, List<Window> windows) {
    for (Long start = track.firstKey(); start != null; ) {
      long first = start;
      long last = first;
      Walk leader = requireNonNull(track.get(first)).get(0);
      if (Accesses.isSteady(leader.access(), loop, places)) {
        var lags = new TreeMap<Instruction, Integer>(Comparator.comparingInt(places::position));
        for (Map.Entry<Long, List<Walk>> next :
            track.subMap(first, true, first + LONGEST, true).entrySet()) {
          if (next.getKey() - last > WIDEST_GAP) {
            break;
          }
          last = next.getKey();
          next.getValue().stream()
              .map(Walk::access)
              .filter(access -> places.of(leader.access()).holds(places.of(access)))
              .forEach(access -> lags.put(access, (int) (next.getKey() - first)));
        }
        windows.add(new Window(loop, leader, new LinkedHashMap<>(lags), false));
      }
      start = track.higherKey(last);
    }
  }

  private boolean isSound(List<Instruction> all, Dependences dependences) {
    int loops = dependences.places().of(loop.body()).loops().size();
    boolean overlapsItself =
        (length() * Math.abs(leader.step(loop))) >> memory().addressWidth() != 0;
    return length() > 0
        && !overlapsItself
        && new FirstIteration(loop, dependences.places()).knows(leader.access().operand(0))
        && all.stream()
            .filter(other -> Accesses.isWrite(other) && !lags.containsKey(other))
            .noneMatch(
                write ->
                    served().stream()
                        .anyMatch(
                            read ->
                                dependences.mayMeet(
                                    write,
                                    read,
                                    Dependences.at(loops - 1, new Shift(0, lagOf(read)), loops))));
  }

  /**
   * It pays if a word is written in several iterations, and needs that no other access sees the
   * word.
   */
  private boolean mayWriteLate(List<Instruction> all, Dependences dependences) {
    int loops = dependences.places().of(loop.body()).loops().size();
    return writes().stream().map(this::lagOf).distinct().count() > 1
        && !dependences.places().of(leader.access()).isArm()
        && all.stream()
            .filter(other -> !lags.containsKey(other))
            .noneMatch(
                other ->
                    writes().stream()
                        .anyMatch(
                            write ->
                                dependences.mayMeet(
                                    write, other, Dependences.at(loops - 1, Shift.ANY, loops))));
  }

  Memory memory() {
    return leader.access().memory();
  }

  /** The words that are kept from one iteration to the next. */
  int length() {
    return Collections.max(lags.values());
  }

  /** The reads that no longer go to memory. */
  List<Instruction> served() {
    return lags.keySet().stream()
        .filter(access -> !Accesses.isWrite(access) && !access.equals(leader.access()))
        .toList();
  }

  /** The accesses by which the ports are relieved. */
  List<Instruction> spared() {
    return Stream.concat(served().stream(), writes().stream().skip(1).filter(write -> writesLate))
        .toList();
  }

  private List<Instruction> writes() {
    return lags.keySet().stream().filter(Accesses::isWrite).toList();
  }

  /**
   * The fewest iterations from a write to a later one's read of its word, if there is such a pair.
   */
  OptionalInt forwardingDistance() {
    return writes().stream()
        .flatMapToInt(write -> served().stream().mapToInt(read -> lagOf(read) - lagOf(write)))
        .filter(distance -> distance > 0)
        .min();
  }

  /** A register and an access outside the loop for each word, less the accesses that go. */
  long cost() {
    int access = Cost.of(leader.access());
    return Math.max(
        0,
        (long) length() * (1 + (writesLate ? 2 * access : access))
            - (long) spared().size() * access);
  }

  void build(Edits edits, Places places) {
    Instruction leading = leader.access();
    List<Variable> words =
        row(edits, memory().name() + "_back", Accesses.typeOf(lags.keySet()), length());
    Code start = edits.before(loop, leading.location());
    Value first = new FirstIteration(loop, places).compute(leading.operand(0), start);
    for (int lag = served().stream().mapToInt(this::lagOf).max().orElse(0); lag > 0; lag--) {
      start.set(words.get(lag), start.read(memory(), behind(first, lag, start)));
    }
    lags.forEach(
        (access, lag) -> {
          Code code = edits.after(new Region.Operation(access), access.location());
          if (Accesses.isWrite(access)) {
            code.set(words.get(lag), access.operand(1));
          } else if (access.equals(leading)) {
            code.set(words.get(lag), access);
          } else {
            edits.replace(access, code.bitsAs(access.type(), code.get(words.get(lag))));
          }
        });
    if (writesLate) {
      writeLate(words, edits);
    }
    shift(words, edits.atEnd(places.of(leading).region(), leading.location()));
  }

  /** A flag goes with each word, so that none is stored which the program has not written. */
  private void writeLate(List<Variable> words, Edits edits) {
    Instruction last = Collections.max(writes(), Comparator.comparingInt(this::lagOf));
    List<Variable> flags = row(edits, memory().name() + "_written", Type.I1, lagOf(last));
    Code start = edits.before(loop, last.location());
    flags.forEach(flag -> start.set(flag, Constant.FALSE));
    edits.atStart(loop.body(), last.location()).set(flags.get(0), Constant.FALSE);
    for (Instruction write : writes()) {
      edits.before(write).set(flags.get(lagOf(write)), Constant.TRUE);
      edits.remove(write);
    }
    Code end = edits.atEnd(loop.body(), last.location());
    store(words.get(lagOf(last)), flags.get(lagOf(last)), lagOf(last), end);
    shift(flags, end);
    Code after = edits.after(loop, last.location());
    for (int lag = lagOf(last); lag > 0; lag--) {
      store(words.get(lag), flags.get(lag), lag - 1, after);
    }
  }

  private void store(Variable word, Variable flag, int lag, Code code) {
    Code arm = code.when(code.get(flag));
    arm.write(memory(), behind(leader.access().operand(0), lag, arm), arm.get(word));
  }

  private Value behind(Value index, int lag, Code code) {
    return code.binary(Opcode.ADD, index, -lag * leader.step(loop));
  }

  private static List<Variable> row(Edits edits, String name, Type type, int length) {
    return IntStream.rangeClosed(0, length)
        .mapToObj(lag -> edits.variable(name + lag, type))
        .toList();
  }

  private static void shift(List<Variable> row, Code code) {
    for (int lag = row.size() - 1; lag > 0; lag--) {
      code.set(row.get(lag), code.get(row.get(lag - 1)));
    }
  }

  private int lagOf(Instruction access) {
    return requireNonNull(lags.get(access));
  }
}
