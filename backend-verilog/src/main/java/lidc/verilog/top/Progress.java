package lidc.verilog.top;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/**
 * How far a run of a sequential level has come: some milestones have been reached, each at least so
 * many cycles ago. It stands for a channel's valid, which takes hardware only where it is needed.
 */
record Progress(Map<Milestone, Integer> ages) {
  static final Progress NONE = new Progress(Map.of());

  /** A signal that rises once in a run, and stays high until {@code clear} ends the run. */
  static final class Milestone {
    /** Bounds the work on long chains of milestones. */
    private static final int MOST_IMPLIED = 24;

    private final ModuleBuilder m;
    private final String name;
    private final Wire clear;
    private final List<Wire> delayed = new ArrayList<>();
    private final Map<Milestone, Integer> implied = new LinkedHashMap<>();

    private Milestone(ModuleBuilder m, String name, Wire reached, Wire clear, Progress before) {
      this.m = m;
      this.name = name;
      this.clear = clear;
      delayed.add(reached);
      implied.putAll(before.ages);
      before.ages.forEach(
          (earlier, age) ->
              earlier.implied.forEach(
                  (older, more) -> {
                    if (implied.size() < MOST_IMPLIED || implied.containsKey(older)) {
                      implied.merge(older, age + more, Math::max);
                    }
                  }));
    }

    private Wire since(int age) {
      while (delayed.size() <= age) {
        Register later = m.register(name + delayed.size(), 1, 0);
        later.nextUnless(clear, delayed.get(delayed.size() - 1));
        delayed.add(later);
      }
      return delayed.get(age);
    }
  }

  /** A new milestone, which is reached no sooner than {@code before}. */
  static Progress of(ModuleBuilder m, String name, Wire reached, Wire clear, Progress before) {
    return new Progress(Map.of(new Milestone(m, name, reached, clear, before), 0));
  }

  Progress later(int cycles) {
    var older = new LinkedHashMap<Milestone, Integer>();
    ages.forEach((milestone, age) -> older.put(milestone, age + cycles));
    return new Progress(older);
  }

  /** All of these, without what one of them implies. */
  static Progress all(List<Progress> parts) {
    var ages = new LinkedHashMap<Milestone, Integer>();
    parts.forEach(
        part -> part.ages.forEach((milestone, age) -> ages.merge(milestone, age, Math::max)));
    var implied = new HashMap<Milestone, Integer>();
    ages.forEach(
        (milestone, age) ->
            milestone.implied.forEach(
                (older, more) -> implied.merge(older, age + more, Math::max)));
    ages.entrySet()
        .removeIf(own -> implied.getOrDefault(own.getKey(), Integer.MIN_VALUE) >= own.getValue());
    return new Progress(ages);
  }

  Wire isReached(ModuleBuilder m) {
    return m.allOf(
        ages.entrySet().stream().map(own -> own.getKey().since(own.getValue())).toList());
  }
}
