package lidc.sim.port;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.ports.ArrayPins;
import lidc.ir.ports.Pin;
import lidc.ir.ports.PortMap;
import lidc.sim.call.CheckFailedException;
import lidc.sim.netlist.Simulator;
import lidc.sim.netlist.Watcher;
import org.jspecify.annotations.Nullable;

/** Everything around one circuit that has streams, or several calls under way. */
final class Outside {
  final Simulator simulator;
  final List<Watcher> watchers = new ArrayList<>();

  private final PortMap ports;
  private final PinNets nets;
  private final ProtocolMonitor monitor;
  private final DeadlockReport deadlockReport;
  private final RunSettings settings;
  private final SplittableRandom random;
  private final List<DataInput> arguments;

  /** Both by their position in the signature. */
  private final Map<Integer, OutsideArray> arrays = new TreeMap<>();

  private final Map<Integer, OutsideStream> streams = new TreeMap<>();

  /** For each call under way, who gets its results. */
  private final Deque<Consumer<List<Long>>> open = new ArrayDeque<>();

  private long[][] words = {};
  private long @Nullable [] waiting;
  private boolean isOffering;
  private @Nullable List<Long> refused;
  private long lastCycle;
  private long cycle;
  private long stillCycles;

  Outside(FlatNetlist netlist, PortMap ports, RunSettings settings, DeadlockReport deadlockReport) {
    this.ports = ports;
    this.settings = settings;
    lastCycle = settings.maxCycles();
    this.deadlockReport = deadlockReport;
    nets = new PinNets(netlist, ports);
    random = new SplittableRandom(settings.seed());
    SplittableRandom noise = random.split();
    List<Integer> observed =
        ports.pins().stream().filter(pin -> !ports.results().contains(pin)).map(nets::of).toList();
    simulator = new Simulator(netlist, noise.nextLong(), observed);
    monitor = new ProtocolMonitor(simulator, ports, nets, () -> cycle);
    arguments =
        ports.arguments().stream()
            .map(pin -> new DataInput(simulator, nets.of(pin), noise))
            .toList();
    for (ArrayPins pins : ports.arrays()) {
      arrays.put(
          ports.positionOf(pins.memory()),
          new OutsideArray(simulator, pins, nets::of, settings.memoryLatency(), noise));
    }
    ports
        .streams()
        .forEach(
            pins ->
                streams.put(
                    ports.positionOf(pins.memory()),
                    new OutsideStream(simulator, pins, nets, noise)));
  }

  /** Fails the run after that cycle. */
  void limit(long last) {
    lastCycle = last;
  }

  long edges() {
    return cycle;
  }

  /**
   * Runs until the circuit has taken a call, or without start and done all its inputs. The arrays
   * take the place of those of earlier calls.
   */
  void start(long[] inputs, long[][] itsWords, Consumer<List<Long>> results) {
    reset();
    words = itsWords;
    streams.forEach((position, stream) -> stream.add(itsWords[position]));
    stillCycles = 0;
    if (ports.hasCalls()) {
      waiting = inputs;
      runWhile(() -> waiting != null);
      open.add(results);
    } else {
      runWhile(
          () ->
              streams.values().stream()
                  .anyMatch(stream -> stream.isInput() && !stream.isThrough()));
    }
  }

  /** Runs until all calls have ended. */
  void drain() {
    runWhile(
        () ->
            !open.isEmpty()
                || (!ports.hasCalls()
                    && !streams.values().stream().allMatch(OutsideStream::isThrough)));
    streams.values().forEach(OutsideStream::clear);
  }

  /** Only before the first cycle. */
  void reset() {
    if (cycle == 0) {
      simulator.setReset(true);
      drive();
      monitor.checkInReset();
      watchers.forEach(watcher -> watcher.sample(simulator));
      simulator.clock();
      simulator.setReset(false);
      cycle++;
    }
  }

  private void runWhile(BooleanSupplier goesOn) {
    try {
      while (goesOn.getAsBoolean()) {
        step();
      }
    } catch (CheckFailedException failure) {
      watchers.forEach(watcher -> watcher.sample(simulator));
      throw failure;
    }
  }

  private void step() {
    boolean changes = drive();
    checkProgress();
    if (ports.hasCalls()) {
      changes |= serveCalls();
    }
    for (OutsideStream stream : streams.values()) {
      if (stream.hasWithdrawn()) {
        throw monitor.broken(stream.request(), Violation.TOKEN_WITHDRAWN);
      }
      changes |= stream.serve();
    }
    arrays.forEach((position, array) -> array.serve(words[position]));
    watchers.forEach(watcher -> watcher.sample(simulator));
    simulator.clock();
    stillCycles = changes || simulator.progressed() ? 0 : stillCycles + 1;
    cycle++;
  }

  private boolean drive() {
    boolean changes = false;
    if (ports.hasCalls()) {
      long[] offered = waiting;
      isOffering = offered != null && (isOffering || !stalls());
      changes = offered != null && !isOffering;
      simulator.poke(nets.of(PortMap.START_VALID), isOffering ? 1 : 0);
      simulator.poke(nets.of(PortMap.DONE_READY), stalls() ? 0 : 1);
      for (int i = 0; i < arguments.size(); i++) {
        changes |=
            (offered != null && isOffering)
                ? arguments.get(i).drive(offered[i])
                : arguments.get(i).scramble();
      }
    }
    for (OutsideArray array : arrays.values()) {
      changes |= array.drive();
    }
    for (OutsideStream stream : streams.values()) {
      changes |= stream.drive(this::stalls);
    }
    return changes;
  }

  /** Says whether a call starts or may end. */
  private boolean serveCalls() {
    if (open.isEmpty()) {
      monitor.checkBetweenCalls();
    } else if (!ports.signature().calls().overlap()) {
      monitor.checkDuringCall();
    }
    if (refused != null) {
      monitor.checkHeld(refused);
    }
    boolean isDone = isHigh(PortMap.DONE_VALID);
    refused = isDone ? monitor.results() : null;
    if (refused != null && open.size() == 1) {
      monitor.checkDone(refused);
    }
    if (refused != null && isHigh(PortMap.DONE_READY)) {
      open.remove().accept(refused);
      refused = null;
    }
    boolean starts = isOffering && isHigh(PortMap.START_READY);
    if (starts) {
      waiting = null;
      isOffering = false;
    }
    return starts || isDone;
  }

  private void checkProgress() {
    if (cycle > lastCycle) {
      throw settings.limitReached();
    }
    long patience = settings.patience(simulator);
    if (stillCycles > patience) {
      throw new CheckFailedException(
          streams.values().stream()
              .flatMap(stream -> stream.starvation().stream())
              .filter(unused -> ports.hasCalls())
              .findFirst()
              .orElseGet(() -> deadlockReport.explain(simulator::peek)));
    }
  }

  private boolean stalls() {
    return settings.stall() > 0 && random.nextDouble() < settings.stall();
  }

  private boolean isHigh(Pin pin) {
    return simulator.peek(nets.of(pin)) != 0;
  }
}
