package lidc.sim.port;

import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.ports.Pin;
import lidc.ir.ports.PortMap;
import lidc.sim.call.CheckFailedException;
import lidc.sim.netlist.Simulator;
import lidc.sim.netlist.Watcher;

/**
 * Runs calls on a circuit's netlist, through its ports: one cycle of reset, then call after call.
 *
 * <p>The circuit is deadlocked when it is awaited and has been still for long enough: no input has
 * changed, and no state that can affect a handshake or a memory port. Data registers count too,
 * since a loop at full rate changes nothing else.
 */
public final class CircuitRunner implements ClockedRunner {
  private static final double NANOSECONDS = 1e9;
  private static final int RESTING_CYCLES = 1000;

  private final Simulator simulator;
  private final ProtocolMonitor monitor;
  private final DeadlockReport deadlockReport;
  private final Stalls stalls;
  private final RunSettings settings;
  private final long patience;
  private final int startValid;
  private final int startReady;
  private final int doneValid;
  private final int doneReady;
  private final DataInput[] arguments;
  private final OutsideArray[] arrays;
  private Watcher[] watchers = {};
  private long cycle;
  private long stillCycles;
  private long nanoseconds;

  /**
   * Compiles a design that has exactly these ports.
   *
   * @throws CheckFailedException if an output depends combinationally on a handshake input
   */
  public CircuitRunner(
      FlatNetlist netlist, PortMap ports, RunSettings settings, DeadlockReport deadlockReport) {
    var nets = new PinNets(netlist, ports);
    var noise = new SplittableRandom(settings.seed()).split();
    Set<Pin> results = Set.copyOf(ports.results());
    List<Integer> observed =
        ports.pins().stream().filter(pin -> !results.contains(pin)).map(nets::of).toList();
    simulator = new Simulator(netlist, noise.nextLong(), observed);
    monitor = new ProtocolMonitor(simulator, ports, nets, () -> cycle);
    this.deadlockReport = deadlockReport;
    stalls = new Stalls(settings);
    this.settings = settings;
    int latency = settings.memoryLatency();
    patience = settings.patience(simulator);
    startValid = nets.of(PortMap.START_VALID);
    startReady = nets.of(PortMap.START_READY);
    doneValid = nets.of(PortMap.DONE_VALID);
    doneReady = nets.of(PortMap.DONE_READY);
    arguments =
        ports.arguments().stream()
            .map(pin -> new DataInput(simulator, nets.of(pin), noise))
            .toArray(DataInput[]::new);
    arrays =
        ports.arrays().stream()
            .map(pins -> new OutsideArray(simulator, pins, nets::of, latency, noise))
            .toArray(OutsideArray[]::new);
  }

  @Override
  public Simulator simulator() {
    return simulator;
  }

  @Override
  public void watch(Watcher watcher) {
    watchers = Stream.concat(Stream.of(watchers), Stream.of(watcher)).toArray(Watcher[]::new);
  }

  @Override
  public long edges() {
    return cycle;
  }

  @Override
  public double seconds() {
    return nanoseconds / NANOSECONDS;
  }

  /** The cycles of the outcome end where {@code done_valid} rises, so no stall counts. */
  @Override
  public Outcome call(long[] inputs, long[][] words) {
    long begin = System.nanoTime();
    try {
      if (cycle == 0) {
        reset();
      }
      Stalls.Delays delays = stalls.next();
      simulator.poke(doneReady, delays.done() == 0 ? 1 : 0);
      start(inputs, words, delays.start());
      long started = cycle - 1;
      awaitDone(words);
      var outcome = new Outcome(monitor.results(), cycle - started + 1, simulator.takePrinted());
      finish(outcome.outputs(), words, delays.done());
      return outcome;
    } catch (CheckFailedException failure) {
      sample();
      throw failure;
    } finally {
      nanoseconds += System.nanoTime() - begin;
    }
  }

  /** A monitor looks for tokens that are left over only once the circuit has come to rest. */
  @Override
  public void finish() {
    for (int left = simulator.hasAssertions() && cycle > 0 ? RESTING_CYCLES : 0; left > 0; left--) {
      simulator.clock();
    }
  }

  private void reset() {
    simulator.setReset(true);
    driveWithoutArguments();
    monitor.checkInReset();
    sample();
    simulator.clock();
    simulator.setReset(false);
    cycle++;
  }

  private void start(long[] inputs, long[][] words, long delay) {
    for (long waited = 0; waited < delay; waited++) {
      driveWithoutArguments();
      monitor.checkBetweenCalls();
      edge(words);
    }
    simulator.poke(startValid, 1);
    for (int i = 0; i < arguments.length; i++) {
      arguments[i].drive(inputs[i]);
    }
    stillCycles = 0;
    boolean taken = false;
    while (!taken) {
      driveReadData();
      monitor.checkBetweenCalls();
      taken = simulator.peek(startReady) != 0;
      if (!taken) {
        checkAlive();
      }
      edge(words);
    }
    simulator.poke(startValid, 0);
    stillCycles = 0;
  }

  /** Ends in the first cycle with {@code done_valid}, before its edge. */
  private void awaitDone(long[][] words) {
    while (true) {
      driveWithoutArguments();
      monitor.checkDuringCall();
      if (simulator.peek(doneValid) != 0) {
        return;
      }
      checkAlive();
      edge(words);
    }
  }

  private void finish(List<Long> results, long[][] words, long delay) {
    for (long waited = 0; waited < delay; waited++) {
      monitor.checkDone(results);
      edge(words);
      driveWithoutArguments();
      monitor.checkDuringCall();
    }
    simulator.poke(doneReady, 1);
    monitor.checkDone(results);
    edge(words);
    monitor.checkBetweenCalls();
  }

  private void driveWithoutArguments() {
    for (DataInput argument : arguments) {
      if (argument.scramble()) {
        stillCycles = 0;
      }
    }
    driveReadData();
  }

  private void driveReadData() {
    for (OutsideArray array : arrays) {
      if (array.drive()) {
        stillCycles = 0;
      }
    }
  }

  private void checkAlive() {
    if (stillCycles > patience) {
      throw new CheckFailedException(deadlockReport.explain(simulator::peek));
    }
  }

  private void edge(long[][] words) {
    if (cycle > settings.maxCycles()) {
      throw settings.limitReached();
    }
    for (int i = 0; i < arrays.length; i++) {
      arrays[i].serve(words[i]);
    }
    sample();
    simulator.clock();
    stillCycles = simulator.progressed() ? 0 : stillCycles + 1;
    cycle++;
  }

  private void sample() {
    for (Watcher watcher : watchers) {
      watcher.sample(simulator);
    }
  }
}
