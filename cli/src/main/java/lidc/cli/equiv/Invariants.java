package lidc.cli.equiv;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import lidc.cli.equiv.Miter.Phase;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.StateWord;

/**
 * An {@link Invariant} for each phase and each setting of the control flags that was seen with it.
 * There are several if tokens are still on their way when a call is done. If they become too many,
 * as under random stalls, one for each phase takes their place.
 */
final class Invariants {
  private static final int MOST = 60;
  private static final int RESETS = 24;

  private record Key(Phase phase, BitSet flags) {}

  final BitSet control = new BitSet();

  private final List<StateWord> words;
  private final int[] flags;
  private final Map<Key, Invariant> known = new LinkedHashMap<>();
  private final Map<Phase, Invariant> coarse = new EnumMap<>(Phase.class);

  /** Control is what reset decides. Verilog that was read back has no other sign of it. */
  Invariants(MiterRun run) {
    words = run.miter.state;
    var random = new SplittableRandom(0);
    long[] first = new long[words.size()];
    IntStream.range(0, words.size()).filter(i -> !words.get(i).isInRam()).forEach(control::set);
    for (int round = 0; round < RESETS; round++) {
      run.start(
          words.stream().mapToLong(w -> random.nextLong() & Op.mask(w.width())).toArray(), true);
      run.step(random.longs(run.miter.inputs.size()).toArray());
      run.simulator.clock();
      for (int word : control.stream().toArray()) {
        first[word] = round == 0 ? run.word(word) : first[word];
        control.set(word, first[word] == run.word(word));
      }
    }
    // A queue's pointers go their own way, and would multiply the settings.
    flags =
        control.stream()
            .filter(
                i -> words.get(i).width() == 1 && !words.get(i).owner().matches(".*_(head|tail)"))
            .toArray();
  }

  /** Makes them hold in the run's present state, and says whether that changed any. */
  boolean observe(MiterRun run, Phase phase) {
    var setting = new BitSet();
    for (int i = 0; i < flags.length; i++) {
      setting.set(i, run.word(flags[i]) != 0);
    }
    Function<Object, Invariant> fresh = key -> new Invariant(phase, words, control);
    boolean changesCoarse = coarse.computeIfAbsent(phase, fresh).observe(run);
    return areTooMany()
        ? changesCoarse
        : known.computeIfAbsent(new Key(phase, setting), fresh).observe(run);
  }

  boolean areTooMany() {
    return known.size() > MOST;
  }

  List<Invariant> all() {
    return List.copyOf(areTooMany() ? coarse.values() : known.values());
  }
}
