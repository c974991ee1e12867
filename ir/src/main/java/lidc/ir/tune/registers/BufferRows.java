package lidc.ir.tune.registers;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Memory;
import lidc.ir.depend.Dependences;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.source.Location;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;

/**
 * Keeps in an inner memory the words that an innermost loop reads again much later, if their port
 * is the limit: in its next run, or many iterations on in the same one.
 */
public final class BufferRows implements TuningPass {
  /** A shorter run would wait for the one before to fill its buffer. */
  private static final int LEAST_TRIPS = 6;

  /** The words of a buffer that cost as much as an adder. */
  private static final long WORDS_PER_ADDER = 64;

  private static final long COST_OF_CONTROL = 8;

  @Override
  public String name() {
    return "buffer-rows";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    Region body = Regions.of(function);
    var dependences = new Dependences(function, body);
    var edits = new Edits(function, body);
    var rows = new Rows(dependences, tuning, Accesses.sharedMemories(body));
    var buffered = new HashMap<Location, Set<Memory>>();
    for (Region.Loop loop :
        dependences.places().loops().stream()
            .filter(loop -> PortLoad.isInnermost(loop.body()))
            .toList()) {
      Wishes.Wish wish =
          Accesses.wish(
              Mechanism.REUSE,
              loop.body().operations().toList(),
              dependences.places(),
              function,
              tuning);
      List<Rows.Row> found = rows.of(loop, wish.number("depth"));
      for (Rows.Row row :
          wish.isForced() || found.isEmpty() ? found : paying(found, loop, tuning, dependences)) {
        Memory array = row.read().memory();
        String remark =
            "a buffer of "
                + row.depth()
                + " words keeps what this read of '"
                + array.name()
                + "' needs, from "
                + (row.outer() == null
                    ? row.lag() + " iterations before"
                    : "the loop's run before");
        if (tuning.grant(
            wish, COST_OF_CONTROL + row.depth() / WORDS_PER_ADDER, row.read().location(), remark)) {
          new LineBuffer(row, loop, dependences, edits).build(tuning);
          Stream.ofNullable(row.outer())
              .forEach(
                  outer ->
                      buffered
                          .computeIfAbsent(outer.source().location(), unused -> new HashSet<>())
                          .add(array));
        }
      }
    }
    if (!edits.apply()) {
      return false;
    }
    // The reads that fill the inner loop's windows move down a row at a time too.
    SlideWindows.run(
        function,
        tuning,
        (loop, memory) ->
            buffered.getOrDefault(loop.source().location(), Set.of()).contains(memory));
    return true;
  }

  private static List<Rows.Row> paying(
      List<Rows.Row> rows, Region.Loop loop, Tuning tuning, Dependences dependences) {
    double trips = tuning.trips(loop).orElseGet(() -> dependences.subscripts().mostTrips(loop));
    List<Rows.Row> saving =
        rows.stream()
            .filter(row -> !row.read().memory().partition().isSplit())
            .filter(
                row ->
                    row.outer() == null
                        ? trips >= 2 * row.lag()
                        : trips >= LEAST_TRIPS
                            && PortLoad.trips(row.outer(), tuning, dependences) > 2)
            .toList();
    Set<Memory> relieved =
        new PortLoad(loop, tuning).relievedBy(saving.stream().map(Rows.Row::read).toList());
    return saving.stream().filter(row -> relieved.contains(row.read().memory())).toList();
  }
}
