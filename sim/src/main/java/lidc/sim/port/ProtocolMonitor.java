package lidc.sim.port;

import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import lidc.ir.ports.ArrayPins;
import lidc.ir.ports.Pin;
import lidc.ir.ports.PortMap;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.netlist.Simulator;

/** The checks on a circuit's outputs, one method for each phase of a run. */
final class ProtocolMonitor {
  private final Simulator simulator;
  private final PortMap ports;
  private final PinNets nets;
  private final LongSupplier cycle;
  private final List<Pin> enables;
  private final List<Pin> writeEnables;
  private final int startReady;

  ProtocolMonitor(Simulator simulator, PortMap ports, PinNets nets, LongSupplier cycle) {
    this.simulator = simulator;
    this.ports = ports;
    this.nets = nets;
    this.cycle = cycle;
    enables =
        Stream.concat(
                ports.enables().stream(),
                ports.streams().stream()
                    .map(stream -> stream.isInput() ? stream.ready() : stream.valid()))
            .toList();
    writeEnables =
        ports.arrays().stream()
            .flatMap(array -> array.write().stream())
            .map(ArrayPins.Access::enable)
            .toList();
    startReady = ports.hasCalls() ? nets.of(PortMap.START_READY) : -1;
  }

  void checkInReset() {
    if (ports.hasCalls()) {
      require(PortMap.START_READY, 0, Violation.HIGH_IN_RESET);
      require(PortMap.DONE_VALID, 0, Violation.HIGH_IN_RESET);
    }
    enables.forEach(pin -> require(pin, 0, Violation.HIGH_IN_RESET));
  }

  /** From the cycle after done to the one that transfers start. */
  void checkBetweenCalls() {
    require(PortMap.DONE_VALID, 0, Violation.HIGH_BETWEEN_CALLS);
    enables.forEach(pin -> require(pin, 0, Violation.HIGH_BETWEEN_CALLS));
  }

  /** From the cycle after start to the one that transfers done. */
  void checkDuringCall() {
    if (simulator.peek(startReady) != 0) {
      throw broken(PortMap.START_READY, Violation.HIGH_DURING_CALL);
    }
  }

  List<Long> results() {
    return ports.results().stream().map(pin -> simulator.peek(nets.of(pin))).toList();
  }

  /** From the cycle in which {@code done_valid} rose with these results, until it is taken. */
  void checkDone(List<Long> results) {
    checkHeld(results);
    writeEnables.forEach(pin -> require(pin, 0, Violation.WRITE_AFTER_DONE));
  }

  /** The same while later calls are under way, which may write. */
  void checkHeld(List<Long> results) {
    require(PortMap.DONE_VALID, 1, Violation.CHANGED_WHILE_WAITING);
    for (int i = 0; i < results.size(); i++) {
      require(ports.results().get(i), results.get(i), Violation.CHANGED_WHILE_WAITING);
    }
  }

  private void require(Pin pin, long value, Violation otherwise) {
    if (simulator.peek(nets.of(pin)) != value) {
      throw broken(pin, otherwise);
    }
  }

  CheckFailedException broken(Pin pin, Violation violation) {
    return new CheckFailedException(
        Diagnostic.error(Location.NONE, violation.describe(pin, cycle.getAsLong())));
  }
}
