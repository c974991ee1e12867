package lidc.cli.equiv;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.netlist.StateWord;
import lidc.sim.netlist.Simulator;

/** A {@link Miter} in the simulator. It keeps the stimulus of the run that it is making. */
final class MiterRun {
  /** How the wait of one side for the other ends. */
  enum Wait {
    OVER,
    /** The circuits differ in a value on the way. */
    DIFFERENT,
    /** The state has come round, so it never ends. */
    ENDLESS,
    UNKNOWN
  }

  final Miter miter;
  final Simulator simulator;
  private final int[] inputNets;
  private final int differs;
  private Stimulus stimulus = new Stimulus(new long[0], true);

  MiterRun(Miter miter) {
    this.miter = miter;
    List<Integer> lags =
        miter.lags().stream().map(lag -> miter.netlist.find(lag).orElseThrow()).toList();
    simulator = new Simulator(miter.netlist, 0, lags);
    inputNets = miter.inputs.stream().mapToInt(input -> simulator.net(input.name())).toArray();
    differs = simulator.net(Miter.DIFFERS);
  }

  Stimulus stimulus() {
    return stimulus;
  }

  void start(long[] state, boolean resets) {
    stimulus = new Stimulus(state, resets);
    simulator.setState(miter.state, state);
  }

  /** Ends the last cycle, if there was one, and begins the next. */
  void step(long[] inputs) {
    if (!stimulus.cycles.isEmpty()) {
      simulator.clock();
    }
    simulator.setReset(stimulus.resets && stimulus.cycles.isEmpty());
    stimulus.cycles.add(inputs);
    drive();
  }

  /** Lets the current cycle see its inputs again, after a change to them. */
  void drive() {
    long[] inputs = stimulus.cycles.get(stimulus.cycles.size() - 1);
    for (int i = 0; i < inputNets.length; i++) {
      simulator.poke(inputNets[i], inputs[i]);
    }
  }

  /** Makes a run again up to its first difference, and shows each cycle. */
  void replay(Stimulus earlier, Runnable watcher) {
    start(earlier.state, earlier.resets);
    for (long[] inputs : earlier.cycles) {
      step(inputs);
      watcher.run();
      if (differs()) {
        return;
      }
    }
  }

  boolean differs() {
    return simulator.peek(differs) != 0;
  }

  boolean isSet(String output) {
    return simulator.peek(output) != 0;
  }

  Optional<Miter.Phase> phase() {
    return miter.roles.hasCalls() && !simulator.inReset()
        ? Stream.of(Miter.Phase.values()).filter(phase -> isSet(phase.name())).findFirst()
        : Optional.empty();
  }

  long word(int index) {
    return simulator.peek(miter.state.get(index));
  }

  private long[] willing() {
    long[] willing = stimulus.cycles.get(stimulus.cycles.size() - 1).clone();
    for (int i = 0; i < willing.length; i++) {
      Miter.Role role = miter.inputs.get(i).role();
      willing[i] = role == Miter.Role.WILLING ? 1 : role == Miter.Role.WRITES ? 0 : willing[i];
    }
    return willing;
  }

  /** The further cycles until both have answered, or just over {@code limit}. */
  long finishCall(long limit) {
    long[] willing = willing();
    long cycles = 0;
    for (; cycles <= limit && phase().isEmpty() && !isSet(Miter.ESCAPES); cycles++) {
      step(willing);
    }
    return cycles;
  }

  /** Goes on for at most {@code limit} cycles, with all sources and sinks willing. */
  Wait await(String lag, long limit) {
    long[] willing = willing();
    var orbit = new Orbit();
    for (long cycle = 1; cycle <= limit; cycle++) {
      step(willing);
      if (differs()) {
        return Wait.DIFFERENT;
      } else if (!isSet(lag)) {
        return Wait.OVER;
      }
      boolean isStill = cycle > 1 && !simulator.progressed() && !simulator.hasFreeRunningState();
      if (isStill || orbit.closes(cycle)) {
        return Wait.ENDLESS;
      }
    }
    return Wait.UNKNOWN;
  }

  /** Finds a state that comes again, by Brent's method. */
  private final class Orbit {
    private final List<StateWord> words = miter.state;
    private long[] remembered = {};
    private int lastDifference;

    boolean closes(long cycle) {
      for (int i = 0; i < remembered.length; i++) {
        int index = (lastDifference + i) % remembered.length;
        if (remembered[index] != word(index)) {
          lastDifference = index;
          break;
        } else if (i + 1 == remembered.length) {
          return true;
        }
      }
      if (Long.bitCount(cycle) == 1) {
        remembered = words.stream().mapToLong(simulator::peek).toArray();
      }
      return false;
    }
  }
}
