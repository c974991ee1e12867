package lidc.sim.port;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import lidc.ir.ports.Pin;
import lidc.ir.ports.StreamPins;
import lidc.ir.source.Diagnostic;
import lidc.sim.netlist.Simulator;

/** The other end of one stream. It moves only the tokens that it has been given, or room for. */
final class OutsideStream {
  private final Simulator simulator;
  private final StreamPins pins;
  private final PinNets nets;
  private final List<DataInput> payload = new ArrayList<>();

  /** The words of each call that is not through yet, as {@link MemoryWords} holds a stream. */
  private final Deque<long[]> calls = new ArrayDeque<>();

  private boolean isWilling;
  private boolean wasRefused;
  private long refusedWord;

  OutsideStream(Simulator simulator, StreamPins pins, PinNets nets, SplittableRandom noise) {
    this.simulator = simulator;
    this.pins = pins;
    this.nets = nets;
    if (pins.isInput()) {
      pins.payload().forEach(pin -> payload.add(new DataInput(simulator, nets.of(pin), noise)));
    }
  }

  void add(long[] words) {
    if (words.length > 1) {
      calls.add(words);
    }
  }

  boolean isInput() {
    return pins.isInput();
  }

  boolean isThrough() {
    return calls.isEmpty();
  }

  /** Withdraws what a call that has ended did not need. */
  void clear() {
    calls.clear();
    isWilling = false;
  }

  /** Drives this cycle's inputs, and says whether they may yet change by themselves. */
  boolean drive(BooleanSupplier stalls) {
    boolean holds = isWilling && pins.isInput();
    isWilling = !calls.isEmpty() && (holds || !stalls.getAsBoolean());
    boolean changes =
        simulator.poke(nets.of(pins.isInput() ? pins.valid() : pins.ready()), isWilling ? 1 : 0);
    for (int i = 0; i < payload.size(); i++) {
      if (isWilling) {
        long[] words = calls.element();
        changes |= payload.get(i).drive(words[(int) words[0] + 1] >>> (i * pins.data().width()));
      } else {
        changes |= payload.get(i).scramble();
      }
    }
    return changes || (!isWilling && !calls.isEmpty());
  }

  /** The pin by which the circuit asks to move a token. */
  Pin request() {
    return pins.isInput() ? pins.ready() : pins.valid();
  }

  /** Whether a token that was refused is no longer on offer. */
  boolean hasWithdrawn() {
    return wasRefused && (!isAsked() || word() != refusedWord);
  }

  /** Why the circuit waits here for ever, if it does. */
  Optional<Diagnostic> starvation() {
    String name = "'" + pins.memory().name() + "'";
    String fault = pins.isInput() ? "reads more tokens of " : "writes more tokens to ";
    return isAsked() && calls.isEmpty()
        ? Optional.of(
            Diagnostic.error(
                pins.memory().location(), "the circuit " + fault + name + " than the call has"))
        : Optional.empty();
  }

  /** Does what the ports ask for at the coming edge, and says whether a token moves. */
  boolean serve() {
    boolean moves = isWilling && isAsked();
    wasRefused = !pins.isInput() && !isWilling && isAsked();
    refusedWord = pins.isInput() ? 0 : word();
    if (moves) {
      long[] words = calls.element();
      words[0]++;
      if (!pins.isInput()) {
        words[(int) words[0]] = refusedWord;
      }
      if (words[0] == words.length - 1) {
        calls.remove();
      }
      isWilling = false;
    }
    return moves;
  }

  private boolean isAsked() {
    return simulator.peek(nets.of(request())) != 0;
  }

  private long word() {
    long mark = pins.last().isPresent() ? simulator.peek(nets.of(pins.last().get())) : 0;
    return simulator.peek(nets.of(pins.data())) | (mark == 0 ? 0 : 1L << pins.data().width());
  }
}
