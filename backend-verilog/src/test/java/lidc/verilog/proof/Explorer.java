package lidc.verilog.proof;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.verilog.link.ResetSynchroniser;
import lidc.verilog.unit.Schematic;

/**
 * Visits every state that a netlist and its specification can reach together. In each step, any
 * source may begin to offer any token, any sink may take or refuse, and any clocks may tick. Data
 * without valid, ready without valid, and everything before reset are unknown.
 */
final class Explorer {
  private static final int MOST_STATES = 300_000;
  private static final long NOTHING = -1;

  /** The nets of a channel. An output without a ready cannot be refused. */
  private record Pins(int valid, int ready, int data, int values, int clock) {}

  /** The netlist's state, the specification's, the sources' offers, and the refused outputs. */
  private static final class State {
    final long[] hardware;
    final Tokens tokens;
    final long[] offers;
    final int refused;
    final State before;

    /** What follows if no more is offered, every sink takes, and every clock ticks. */
    State drained;

    boolean drains;

    State(long[] hardware, Tokens tokens, long[] offers, int refused, State before) {
      this.hardware = hardware;
      this.tokens = tokens;
      this.offers = offers;
      this.refused = refused;
      this.before = before;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof State state
          && refused == state.refused
          && Arrays.equals(hardware, state.hardware)
          && Arrays.equals(tokens.words(), state.tokens.words())
          && Arrays.equals(offers, state.offers);
    }

    @Override
    public int hashCode() {
      return (int) (mix(mix(mix(refused, hardware), tokens.words()), offers) >>> Integer.SIZE);
    }

    private static long mix(long seed, long[] words) {
      long hash = seed;
      for (long word : words) {
        hash = (hash + word) * 0x9e3779b97f4a7c15L;
      }
      return hash;
    }
  }

  private final Proof proof;
  private final FlatNetlist netlist;
  private final Machine machine;
  private final List<Pins> inputs;
  private final List<Pins> outputs;
  private final int[] clocks;
  private final Map<State, State> known = new HashMap<>();
  private final List<State> states = new ArrayList<>();
  private State current;

  Explorer(Proof proof, FlatNetlist netlist, int inverted) {
    this.proof = proof;
    this.netlist = netlist;
    inputs = proof.schematic().inputs().stream().map(this::pins).toList();
    outputs = proof.schematic().outputs().stream().map(this::pins).toList();
    clocks =
        Stream.concat(inputs.stream(), outputs.stream()).mapToInt(Pins::clock).distinct().toArray();
    IntStream late =
        IntStream.concat(Arrays.stream(clocks), outputs.stream().mapToInt(Pins::ready));
    machine = new Machine(netlist, inverted, late.boxed().toList());
  }

  /** What is wrong, and the sources' waiting tokens in each step of a shortest way there. */
  Optional<String> violation() {
    try {
      reach(afterReset());
      for (int i = 0; i < states.size(); i++) {
        if (i == MOST_STATES) {
          throw new IllegalStateException(proof + " has too many states");
        }
        current = states.get(i);
        chooseOffers(0, current.offers.clone(), current.tokens, true);
      }
      states.forEach(this::requireDrains);
      return Optional.empty();
    } catch (Violation violation) {
      return Optional.of(violation.getMessage() + ", after\n" + history());
    }
  }

  int states() {
    return states.size();
  }

  private Pins pins(String channel) {
    int data = net(channel + Schematic.DATA);
    return new Pins(
        netlist.find(channel + Schematic.VALID).orElseThrow(),
        net(channel + Schematic.READY),
        data,
        data == Cell.NONE ? 1 : 1 << netlist.width(data),
        net(channel + Proof.CLOCK));
  }

  private int net(String port) {
    return netlist.scopes().get(0).find(port);
  }

  private State afterReset() {
    long[] hardware = machine.anyState();
    machine.setReset(true);
    Arrays.stream(clocks).forEach(clock -> machine.set(clock, 1));
    for (int i = 0; i < (clocks.length > 1 ? ResetSynchroniser.LEAST_RESET_EDGES : 1); i++) {
      machine.settle(hardware);
      hardware = machine.next(hardware);
    }
    machine.setReset(false);
    var tokens = new Tokens(inputs.size(), outputs.size());
    proof.specification().start(tokens);
    long[] offers = new long[inputs.size()];
    Arrays.fill(offers, NOTHING);
    return new State(hardware, tokens, offers, 0, null);
  }

  private void chooseOffers(int input, long[] offers, Tokens tokens, boolean isQuiet) {
    if (input == offers.length) {
      chooseSinks(offers, tokens, isQuiet);
      return;
    }
    chooseOffers(input + 1, offers, tokens, isQuiet);
    if (offers[input] == NOTHING && tokens.owed(0) < proof.mostUnderWay()) {
      for (int token = 0; token < inputs.get(input).values; token++) {
        Tokens more = tokens.copy();
        more.offer(input, token);
        boolean fires = true;
        while (fires) {
          fires = proof.specification().fire(more);
        }
        offers[input] = token;
        chooseOffers(input + 1, offers, more, false);
      }
      offers[input] = NOTHING;
    }
  }

  private void chooseSinks(long[] offers, Tokens tokens, boolean isQuiet) {
    for (int i = 0; i < offers.length; i++) {
      machine.set(inputs.get(i).valid, offers[i] == NOTHING ? 0 : 1);
      if (offers[i] == NOTHING) {
        machine.setUnknown(inputs.get(i).data);
      } else {
        machine.set(inputs.get(i).data, offers[i]);
      }
    }
    outputs.forEach(output -> machine.setUnknown(output.ready));
    machine.settle(current.hardware);
    int offered = 0;
    int refusable = 0;
    for (int i = 0; i < outputs.size(); i++) {
      int bit = isOffered(i, tokens) ? 1 << i : 0;
      offered |= bit;
      refusable |= outputs.get(i).ready == Cell.NONE ? 0 : bit;
    }
    Violation.unless((current.refused & ~offered) == 0, "a valid falls before its token is taken");
    for (int refused = 0; refused <= refusable; refused++) {
      for (int idle = 0; (refused & ~refusable) == 0 && idle < (1 << clocks.length) - 1; idle++) {
        State next = reach(step(offers.clone(), tokens.copy(), offered, refused, idle));
        if (isQuiet && refused == 0 && idle == 0) {
          current.drained = next;
        }
      }
    }
  }

  private boolean isOffered(int output, Tokens tokens) {
    long valid = machine.get(outputs.get(output).valid);
    Violation.unless(Machine.isKnown(valid), "a valid is unknown, or depends on a ready");
    if (valid == 1) {
      Violation.unless(tokens.owed(output) > 0, "a token comes that is not owed");
      long owed = tokens.firstOwed(output);
      Violation.unless(
          owed == Tokens.ANY || owed == machine.get(outputs.get(output).data),
          "a token has the wrong data");
    }
    return valid == 1;
  }

  private State step(long[] offers, Tokens tokens, int offered, int refused, int idleClocks) {
    for (int i = 0; i < clocks.length; i++) {
      machine.set(clocks[i], isSet(idleClocks, i) ? 0 : 1);
    }
    int waiting = offered;
    for (int i = 0; i < outputs.size(); i++) {
      if (isSet(offered, i)) {
        machine.set(outputs.get(i).ready, isSet(refused, i) ? 0 : 1);
        if (!isSet(refused, i) && ticks(outputs.get(i))) {
          tokens.deliver(i);
          waiting &= ~(1 << i);
        }
      }
    }
    machine.settleAgain(current.hardware);
    for (int i = 0; i < offers.length; i++) {
      if (offers[i] != NOTHING && ticks(inputs.get(i))) {
        long ready = machine.get(inputs.get(i).ready);
        Violation.unless(Machine.isKnown(ready), "a ready is unknown");
        offers[i] = ready == 1 ? NOTHING : offers[i];
      }
    }
    return new State(machine.next(current.hardware), tokens, offers, waiting, current);
  }

  private boolean ticks(Pins channel) {
    return channel.clock == Cell.NONE || machine.get(channel.clock) == 1;
  }

  private static boolean isSet(int bits, int index) {
    return (bits >> index & 1) == 1;
  }

  private State reach(State state) {
    State earlier = known.putIfAbsent(state, state);
    if (earlier != null) {
      return earlier;
    }
    states.add(state);
    return state;
  }

  private void requireDrains(State state) {
    current = state;
    int steps = 0;
    for (State at = state; !at.drains && !owesNothing(at); at = at.drained) {
      Violation.unless(++steps <= states.size(), "an owed token never moves");
    }
    state.drains = true;
  }

  /** All results have left, and every token that the specification has used has been taken. */
  private boolean owesNothing(State state) {
    return IntStream.range(0, outputs.size()).allMatch(i -> state.tokens.owed(i) == 0)
        && IntStream.range(0, inputs.size())
            .allMatch(i -> state.offers[i] == NOTHING || state.tokens.has(i));
  }

  private String history() {
    var steps = new ArrayDeque<String>();
    for (State at = current; at != null; at = at.before) {
      steps.push(
          "inputs waiting "
              + Arrays.toString(at.offers)
              + ", outputs refused "
              + Integer.toBinaryString(at.refused));
    }
    return String.join("\n", steps);
  }
}
