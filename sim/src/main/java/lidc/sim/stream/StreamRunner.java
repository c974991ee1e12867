package lidc.sim.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.ports.SystemPorts;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.ir.system.Clock;
import lidc.ir.system.Network;
import lidc.sim.call.CheckFailedException;
import lidc.sim.netlist.Simulator;
import lidc.sim.netlist.Watcher;
import lidc.sim.port.RunSettings;

/**
 * Makes one run of a system's netlist: reset, and then tokens in and out until enough have come.
 */
public final class StreamRunner {
  /**
   * What passed each terminal.
   *
   * @param cycles of the first clock, from the end of reset to the last output that was wanted
   */
  public record Outcome(List<Transfers> streams, long cycles, double seconds) {}

  /** Edges of the slowest clock that a reset synchroniser needs. */
  private static final int RESET_CYCLES = 3;

  // A system has stopped once it is still for this many cycles of its slowest clock; or for more,
  // if it has state that runs by itself; or in any case once no token has passed a port for long.
  private static final int STILL_CYCLES = 8;
  private static final int FREE_RUNNING_CYCLES = 2_000;
  private static final int SILENT_CYCLES = 1_000_000;

  private final Network network;
  private final SystemPorts ports;
  private final RunSettings settings;
  private final Simulator simulator;
  private final ClockEdges edges;
  private final int[] clockNets;
  private final long slowest;
  private final List<Watcher> watchers = new ArrayList<>();

  public StreamRunner(
      FlatNetlist netlist, Network network, SystemPorts ports, RunSettings settings) {
    this.network = network;
    this.ports = ports;
    this.settings = settings;
    simulator = new Simulator(netlist, settings.seed());
    edges = new ClockEdges(network.clocks());
    clockNets = ports.clocks().stream().mapToInt(pin -> simulator.net(pin.name())).toArray();
    slowest = network.clocks().stream().mapToLong(Clock::period).max().orElseThrow();
  }

  public Simulator simulator() {
    return simulator;
  }

  public void watch(Watcher watcher) {
    watchers.add(watcher);
  }

  /**
   * Runs until each output has given the tokens that are wanted of it, or the system has stopped.
   *
   * @param stimulus for each terminal, the tokens that it is offered
   * @param wanted for each terminal, how many tokens it should give
   */
  public Outcome run(List<List<Long>> stimulus, List<Long> wanted) {
    long begin = System.nanoTime();
    var seeds = new SplittableRandom(settings.seed());
    Neighbour[] neighbours =
        IntStream.range(0, stimulus.size())
            .mapToObj(
                i -> {
                  SystemPorts.StreamPins pins = ports.streams().get(i);
                  return new Neighbour(
                      simulator,
                      pins,
                      network.clocks().indexOf(pins.terminal().clock()),
                      ports.isStatic(),
                      stimulus.get(i),
                      wanted.get(i),
                      settings.stall(),
                      seeds.split());
                })
            .toArray(Neighbour[]::new);
    reset(neighbours);
    Stream.of(neighbours).forEach(Neighbour::drive);
    long patience =
        slowest * (simulator.hasFreeRunningState() ? FREE_RUNNING_CYCLES : STILL_CYCLES);
    long cycles = 0;
    long cyclesAtLastOutput = 0;
    long lastChange = edges.now();
    long lastTransfer = edges.now();
    while (isAnyAwaited(neighbours)
        && edges.now() - lastChange <= patience
        && edges.now() - lastTransfer <= slowest * SILENT_CYCLES) {
      raiseClocks();
      if (edges.rises(0) && ++cycles > settings.maxCycles()) {
        throw new CheckFailedException(
            Diagnostic.error(
                Location.NONE,
                "the run has not ended after "
                    + settings.maxCycles()
                    + " cycles; --max-cycles sets this limit"));
      }
      for (Neighbour neighbour : neighbours) {
        // An output that never ends must not keep the run alive for one that has stopped.
        boolean counts = neighbour.terminal.isInput() || neighbour.isAwaited();
        lastChange = neighbour.isStalling() ? edges.now() : lastChange;
        if (edges.rises(neighbour.clock) && neighbour.sample() && counts) {
          lastTransfer = edges.now();
          cyclesAtLastOutput = neighbour.terminal.isInput() ? cyclesAtLastOutput : cycles;
        }
      }
      edge();
      lastChange = simulator.progressed() ? edges.now() : Math.max(lastChange, lastTransfer);
      for (Neighbour neighbour : neighbours) {
        if (edges.rises(neighbour.clock)) {
          neighbour.drive();
        }
      }
    }
    return new Outcome(
        Stream.of(neighbours).map(neighbour -> neighbour.transfers).toList(),
        cyclesAtLastOutput,
        (System.nanoTime() - begin) / 1e9);
  }

  private static boolean isAnyAwaited(Neighbour[] neighbours) {
    for (Neighbour neighbour : neighbours) {
      if (neighbour.isAwaited()) {
        return true;
      }
    }
    return false;
  }

  private void reset(Neighbour[] neighbours) {
    simulator.setReset(true);
    long end =
        clockNets.length == 0
            ? 0
            : network.clocks().stream().mapToLong(Clock::phase).max().orElseThrow()
                + RESET_CYCLES * slowest;
    do {
      raiseClocks();
      for (Neighbour neighbour : neighbours) {
        if (neighbour.isActiveInReset()) {
          throw new CheckFailedException(
              Diagnostic.error(
                  neighbour.terminal.location(),
                  "'" + neighbour.terminal.name() + "' is active during reset"));
        }
      }
      edge();
    } while (edges.now() < end);
    simulator.setReset(false);
  }

  private void raiseClocks() {
    edges.advance();
    for (int i = 0; i < clockNets.length; i++) {
      simulator.poke(clockNets[i], edges.rises(i) ? 1 : 0);
    }
  }

  private void edge() {
    for (int i = 0; i < watchers.size(); i++) {
      watchers.get(i).sample(simulator);
    }
    simulator.clock();
  }
}
