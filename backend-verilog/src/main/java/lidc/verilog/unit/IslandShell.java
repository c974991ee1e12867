package lidc.verilog.unit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Computation;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/**
 * The handshakes of an island: one chain of valid bits, and one enable for all its registers. This
 * is the shell of Cheng, Wickerson and Constantinides, "Finding and Finessing Static Islands in
 * Dynamically Scheduled Circuits". A missing first input lets a bubble in, so earlier work drains.
 */
final class IslandShell {
  private final Unit.Island island;
  private final UnitBuilder m;
  private final ForwardWire advance;

  /** One-hot: the cycle of the interval. It rests at 0 while the island is empty. */
  private final List<Wire> phases = new ArrayList<>();

  /** For each interval since a start, whether a token is in it. */
  private final List<Register> rounds = new ArrayList<>();

  private IslandShell(Unit.Island island) {
    this.island = island;
    m =
        new UnitBuilder(
            "island_l" + island.cycles() + "_i" + island.interval(),
            "Runs %d operations on %d operators, by a fixed schedule."
                .formatted(island.steps().size(), island.operators()));
    advance = m.wires.wire("advance", 1);
  }

  static Schematic of(Unit.Island island, BiFunction<Computation, Integer, NetModule> datapaths) {
    return new IslandShell(island).build(datapaths);
  }

  private Schematic build(BiFunction<Computation, Integer, NetModule> datapaths) {
    List<Link> inputs = new ArrayList<>();
    List<Link> first = new ArrayList<>();
    for (int width : island.inputWidths()) {
      Link input = m.input("in" + inputs.size(), width);
      if (island.offset(inputs.size()) == 0) {
        first.add(input);
      }
      inputs.add(input);
    }
    Wire start = count(m.allValid(first));
    List<Wire> stops = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      Wire isDue = island.offset(i) == 0 ? start : tokenAt(island.offset(i));
      inputs.get(i).ready().drive(isDue.and(advance));
      if (island.offset(i) > 0) {
        stops.add(isDue.and(inputs.get(i).valid().not()));
      }
    }
    List<Wire> results =
        new IslandCore(m.wires, island, phases, advance)
            .results(inputs.stream().map(Link::data).toList(), datapaths);
    for (int i = 0; i < results.size(); i++) {
      stops.add(offer("out" + i, results.get(i)));
    }
    advance.drive(m.wires.anyOf(stops).not());
    return m.build();
  }

  /** Builds the phases and the rounds, and says whether a token starts if the island moves. */
  private Wire count(Wire offered) {
    int interval = island.interval();
    List<Register> ring =
        IntStream.range(0, interval == 1 ? 0 : interval)
            .mapToObj(k -> m.wires.register("phase" + k, 1, k == 0 ? 1 : 0))
            .toList();
    phases.addAll(ring.isEmpty() ? List.of(m.wires.bit(true)) : ring);
    Wire arriving = offered;
    List<Wire> staying = new ArrayList<>();
    for (int k = 0; k < island.rounds(island.cycles()); k++) {
      Register round = m.wires.register("full" + k, 1, 0);
      round.loadWhen(advance.and(phases.get(0)), arriving);
      rounds.add(round);
      staying.add(arriving);
      arriving = round;
    }
    if (!ring.isEmpty()) {
      Wire turns = m.wires.anyOf(staying);
      ring.get(0).loadWhen(advance, ring.get(interval - 1).or(ring.get(0).and(turns.not())));
      ring.get(1).loadWhen(advance, ring.get(0).and(turns));
      IntStream.range(2, interval).forEach(k -> ring.get(k).loadWhen(advance, ring.get(k - 1)));
    }
    return offered.and(phases.get(0));
  }

  private Wire tokenAt(int cycle) {
    return rounds.get((cycle - 1) / island.interval()).and(phases.get(cycle % island.interval()));
  }

  /** Says whether the result stops the island. It may leave while something else does. */
  private Wire offer(String name, Wire result) {
    Wire valid = tokenAt(island.cycles());
    if (island.results().size() == 1 && island.laterOffsets().isEmpty()) {
      return valid.and(m.output(name, valid, result).not());
    }
    Register served = m.wires.register(name + "_served", 1, 0);
    Wire waits = valid.and(served.not());
    Wire ready = m.output(name, waits, result);
    served.nextUnless(advance, served.or(waits.and(ready)));
    return waits.and(ready.not());
  }
}
