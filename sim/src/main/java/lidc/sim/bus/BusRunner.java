package lidc.sim.bus;

import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import lidc.ir.bus.BusArray;
import lidc.ir.bus.BusMap;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.ports.Pin;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.netlist.Simulator;
import lidc.sim.netlist.Watcher;
import lidc.sim.port.ClockedRunner;
import lidc.sim.port.DeadlockReport;
import lidc.sim.port.RunSettings;

/** Runs calls through a bus, as the system around the circuit would. */
public abstract sealed class BusRunner implements ClockedRunner permits AxiRunner, EspRunner {
  /** How long free-running state, such as random stalls, gets to set a still circuit going. */
  private static final int FREE_RUNNING_CYCLES = 10_000;

  private static final double NANOSECONDS = 1e9;

  final Wires wires;

  private final DeadlockReport deadlockReport;
  private final List<Pin> lowInReset;
  private final List<Watcher> watchers = new ArrayList<>();
  private final long maxCycles;
  private final long patience;
  private long stillCycles;
  private long nanoseconds;

  BusRunner(FlatNetlist netlist, BusMap map, RunSettings settings, DeadlockReport deadlockReport) {
    wires = new Wires(netlist, map, settings);
    this.deadlockReport = deadlockReport;
    lowInReset = map.otherPins().keySet().stream().filter(pin -> !pin.isInput()).toList();
    maxCycles = settings.maxCycles();
    // The counter that clears the local memories after reset is free-running too.
    long sweep = 2L * map.plan().arrays().stream().mapToInt(BusArray::chunk).max().orElse(0);
    patience =
        settings.memoryLatency()
            + 2L
            + (wires.simulator.hasFreeRunningState() ? FREE_RUNNING_CYCLES + sweep : 0);
  }

  /** Makes one call; the circuit has been reset before the first. */
  abstract Outcome run(long[] inputs, long[][] arrays);

  /** Drives the pins that belong to no channel, for this cycle. */
  void drive() {}

  /** Checks those pins, before the channels' transfers are seen. */
  void observe() {}

  /** What the system still expects of the circuit, in words; empty if nothing. */
  abstract Optional<String> unfinished();

  @Override
  public final Outcome call(long[] inputs, long[][] arrays) {
    long begin = System.nanoTime();
    try {
      resetOnce();
      return run(inputs, arrays);
    } catch (CheckFailedException failure) {
      sample();
      throw failure;
    } finally {
      nanoseconds += System.nanoTime() - begin;
    }
  }

  /** Writes a line for each further event on the bus. The caller closes {@code out}. */
  public final void traceTo(Writer out) {
    wires.traceTo(out);
  }

  @Override
  public final Simulator simulator() {
    return wires.simulator;
  }

  @Override
  public final void watch(Watcher watcher) {
    watchers.add(watcher);
  }

  @Override
  public final long edges() {
    return wires.cycle();
  }

  @Override
  public final double seconds() {
    return nanoseconds / NANOSECONDS;
  }

  final void resetOnce() {
    if (wires.cycle() == 0) {
      reset();
    }
  }

  final void reset() {
    wires.simulator.setReset(true);
    drive();
    wires.ends().forEach(Wires.End::drive);
    Stream.concat(lowInReset.stream(), wires.ends().stream().map(Wires.End::control))
        .forEach(
            pin ->
                wires.require(wires.peek(pin) == 0, () -> pin.name() + " is not 0 during reset"));
    sample();
    wires.clock();
    wires.simulator.setReset(false);
  }

  /** Runs until the circuit has done something that is awaited. */
  final void await(BooleanSupplier isDone) {
    stillCycles = 0;
    while (!isDone.getAsBoolean()) {
      if (stillCycles > patience) {
        throw new CheckFailedException(
            unfinished()
                .map(
                    what ->
                        Diagnostic.error(
                            Location.NONE, "deadlock: the circuit has stopped, but " + what))
                .orElseGet(() -> deadlockReport.explain(wires.simulator::peek)));
      }
      edge();
    }
  }

  final void edge() {
    if (wires.cycle() > maxCycles) {
      String limit = "the run has not ended after " + maxCycles + " cycles";
      throw new CheckFailedException(
          Diagnostic.error(Location.NONE, limit + "; --max-cycles sets this limit"));
    }
    drive();
    for (Wires.End end : wires.ends()) {
      end.drive();
    }
    observe();
    boolean isHeldBack = false;
    for (Wires.End end : wires.ends()) {
      isHeldBack |= end.observe();
    }
    sample();
    wires.clock();
    stillCycles = isHeldBack || wires.simulator.progressed() ? 0 : stillCycles + 1;
  }

  /** Checks that a pin which ends the call does not come too early. */
  final void requireFinished(Pin end) {
    Optional<String> open = unfinished();
    wires.require(open.isEmpty(), () -> end.name() + " is high, but " + open.orElseThrow());
  }

  private void sample() {
    for (Watcher watcher : watchers) {
      watcher.sample(wires.simulator);
    }
  }
}
