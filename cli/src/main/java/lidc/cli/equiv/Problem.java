package lidc.cli.equiv;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.StateWord;
import lidc.ir.netlist.Wire;

/**
 * A module for the prover, with one output that must never be high. Its registers start at zero,
 * and the state of the {@link Miter} in its first cycle comes from inputs. A counterexample is thus
 * nothing but inputs.
 */
final class Problem {
  /** What a word holds in the first cycle: a constant, or else what the word {@code like} does. */
  record Origin(OptionalLong constant, int like) {}

  final ModuleBuilder m = new ModuleBuilder("problem");
  final Wire isFirst;
  final List<Wire> state = new ArrayList<>();
  final Transition cycle;

  private final Miter miter;
  private final List<Origin> origins;
  private final boolean resets;

  /** A word that is {@code like} itself is free, and no wider than those that are like it. */
  Problem(Miter miter, Twins twins, List<Origin> origins, boolean resets) {
    this.miter = miter;
    this.origins = origins;
    this.resets = resets;
    Register hasBegun = m.register("has_begun", 1);
    hasBegun.next(m.bit(true));
    isFirst = hasBegun.not();
    int size = origins.size();
    List<Wire> free =
        IntStream.range(0, size)
            .mapToObj(i -> m.input(first(i), isFree(i) ? miter.state.get(i).width() : 0))
            .toList();
    var registers = new ArrayList<Register>();
    for (int i = 0; i < size; i++) {
      int width = twins.of(i) == Twins.NONE ? miter.state.get(i).width() : 0;
      Origin origin = origins.get(i);
      Wire start =
          origin.constant().isPresent()
              ? m.constant(width, origin.constant().getAsLong())
              : free.get(origin.like()).resize(width);
      registers.add(m.register("word" + i, width));
      state.add(isFirst.mux(start, registers.get(i)));
    }
    for (int i = 0; i < size; i++) {
      state.set(i, state.get(twins.of(i) == Twins.NONE ? i : twins.of(i)));
    }
    cycle = new Transition(m, miter, twins::of, state, resets ? isFirst : m.bit(false));
    for (int i = 0; i < size; i++) {
      registers.get(i).next(cycle.next(i).low(registers.get(i).width()));
    }
  }

  /** From power-up, with one cycle of reset. */
  static Problem fromPowerUp(Miter miter, Twins twins) {
    var origins = new ArrayList<Origin>();
    for (StateWord word : miter.state) {
      origins.add(new Origin(word.initial(), twins.powersUpAs(origins.size())));
    }
    return new Problem(miter, twins, origins, true);
  }

  static String input(int index) {
    return "given" + index;
  }

  private static String first(int word) {
    return "first" + word;
  }

  private boolean isFree(int word) {
    return origins.get(word).constant().isEmpty() && origins.get(word).like() == word;
  }

  /** A count of the cycles in a row in which a condition has held, which stops at {@code most}. */
  Wire hasHeldFor(Wire condition, long most) {
    Register count = m.register("cycles", Long.SIZE - Long.numberOfLeadingZeros(most));
    Wire isReached = count.eq(most);
    count.next(condition.mux(isReached.mux(count, count.add(1)), count.constant(0)));
    return condition.and(isReached);
  }

  NetModule failingOn(Wire fault) {
    m.output("fault", fault);
    return m.build();
  }

  /** The run of the miter that the inputs of each cycle stand for. */
  Stimulus stimulus(List<Map<String, Long>> cycles) {
    long[] start = new long[origins.size()];
    for (int i = 0; i < start.length; i++) {
      Origin origin = origins.get(i);
      start[i] =
          origin.constant().orElse(cycles.get(0).getOrDefault(first(origin.like()), 0L))
              & Op.mask(miter.state.get(i).width());
    }
    var stimulus = new Stimulus(start, resets);
    for (Map<String, Long> values : cycles) {
      stimulus.cycles.add(
          IntStream.range(0, miter.inputs.size())
              .mapToLong(i -> values.getOrDefault(input(i), 0L))
              .toArray());
    }
    return stimulus;
  }
}
