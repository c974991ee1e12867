package lidc.sim.stream;

import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import lidc.ir.ports.SystemPorts;
import lidc.ir.source.Diagnostic;
import lidc.ir.system.Network;
import lidc.sim.call.CheckFailedException;
import lidc.sim.netlist.Simulator;

/** The source or the sink outside one terminal. It changes its wires only at its clock's edges. */
final class Neighbour {
  final Network.Terminal terminal;
  final int clock;
  final Transfers transfers = new Transfers();
  private final Simulator simulator;
  private final int valid;
  private final int ready;
  private final int data;
  private final List<Long> tokens;
  private final long wanted;
  private final double stall;
  private final SplittableRandom random;
  private final OptionalInt flush;
  private final boolean cannotWait;
  private long cycle;
  private boolean isWilling;
  private boolean wasRefused;
  private long refused;
  private long nextTurn;

  /** {@code tokens} are those that a source offers; {@code isStatic} systems must keep its pace. */
  Neighbour(
      Simulator simulator,
      SystemPorts.StreamPins pins,
      int clock,
      boolean isStatic,
      List<Long> tokens,
      long wanted,
      double stall,
      SplittableRandom random) {
    this.simulator = simulator;
    this.terminal = pins.terminal();
    this.clock = clock;
    this.tokens = tokens;
    this.wanted = wanted;
    this.stall = terminal.steady() ? 0 : stall;
    this.random = random;
    valid = simulator.net(pins.valid().name());
    ready = simulator.net(pins.ready().name());
    data = simulator.net(pins.data().name());
    flush = Stream.ofNullable(pins.flush()).mapToInt(pin -> simulator.net(pin.name())).findFirst();
    cannotWait = isStatic && terminal.pace() > 0;
  }

  boolean isAwaited() {
    return transfers.count() < wanted;
  }

  boolean hasTokensLeft() {
    return transfers.count() < tokens.size();
  }

  /** Whether the circuit may be still only because this neighbour is stalling. */
  boolean isStalling() {
    return !isWilling && (terminal.isInput() ? hasTokensLeft() : simulator.peek(valid) != 0);
  }

  /** Sets the wires for the next cycle. An offer stands until it is taken. */
  void drive() {
    boolean stands = terminal.isInput() && isWilling;
    isWilling =
        stands
            || (random.nextDouble() >= stall
                && cycle >= nextTurn
                && (!terminal.isInput() || hasTokensLeft()));
    simulator.poke(terminal.isInput() ? valid : ready, isWilling ? 1 : 0);
    if (flush.isPresent()) {
      simulator.poke(flush.getAsInt(), hasTokensLeft() ? 0 : 1);
    }
    if (terminal.isInput() && !stands && hasTokensLeft()) {
      simulator.poke(data, isWilling ? tokens.get(transfers.count()) : random.nextLong());
    }
  }

  /** Looks at the wires just before an edge, and says whether a token passes. */
  boolean sample() {
    boolean isValid = simulator.peek(valid) != 0;
    long word = simulator.peek(data);
    if (wasRefused && (!isValid || word != refused)) {
      throw new CheckFailedException(
          Diagnostic.error(
              terminal.location(),
              "in cycle "
                  + cycle
                  + ", '"
                  + terminal.name()
                  + "' changes a token that has not been taken"));
    }
    boolean passes = isValid && simulator.peek(ready) != 0;
    wasRefused = isValid && !passes;
    refused = word;
    if (passes && cannotWait && transfers.count() > 0 && cycle != nextTurn) {
      throw new CheckFailedException(
          Diagnostic.error(
              terminal.location(),
              "'"
                  + terminal.name()
                  + "' cannot wait, but its token of cycle "
                  + nextTurn
                  + " passes in cycle "
                  + cycle));
    }
    if (passes) {
      transfers.add(word, cycle);
      nextTurn = cycle + terminal.pace();
      isWilling = false;
    }
    cycle++;
    return passes;
  }

  boolean isActiveInReset() {
    return simulator.peek(terminal.isInput() ? ready : valid) != 0;
  }
}
