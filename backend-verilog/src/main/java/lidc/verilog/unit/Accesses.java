package lidc.verilog.unit;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Memory;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** Loads and stores. Each asks its memory's port for a cycle only when it can finish by itself. */
public final class Accesses {
  public static final String ENABLE = "port_enable";
  public static final String GRANT = "port_grant";
  public static final String ADDRESS = "port_address";
  public static final String WORD = "port_word";

  public static final String STROBES = "port_strobes";

  private Accesses() {}

  /** A load that shares its port waits for a grant. */
  static Schematic load(Unit.Load unit, boolean sharesPort) {
    Memory memory = unit.memory();
    var m =
        new UnitBuilder(
            (sharesPort ? "shared_load" : "load") + unit.slots() + size(memory),
            "Reads a word, once there is room for it.");
    List<Link> inputs = List.of(m.input("address", memory.addressWidth()), m.input("after", 0));
    ForwardWire fire = m.wires.wire("fire", 1);
    Wire hasRoom =
        answer(m, "word", fire, unit.readLatency(), memory.width(), unit.slots())
            .and(orderToken(m, fire, unit.tokenSlots()));
    Wire request = m.allValid(inputs).and(hasRoom);
    m.wires.output(ENABLE, request);
    m.wires.output(ADDRESS, inputs.get(0).data());
    fire.drive(sharesPort ? m.wires.input(GRANT, 1) : request);
    UnitBuilder.takeAll(inputs, fire);
    return m.build();
  }

  /** Mostly order tokens keep the stores of one memory apart, so that none waits for a grant. */
  static Schematic store(Unit.Store unit) {
    Memory memory = unit.memory();
    var m =
        new UnitBuilder(
            (unit.competes() ? "shared_" : "")
                + (unit.strobed() ? "strobed_store" : "store")
                + size(memory),
            "Writes a word, and then passes on the order token.");
    var inputs = new ArrayList<Link>();
    inputs.add(m.input("address", memory.addressWidth()));
    inputs.add(m.input("word", memory.width()));
    inputs.add(m.input("after", 0));
    if (unit.strobed()) {
      Link strobes = m.input("strobes", memory.strobeWidth());
      inputs.add(strobes);
      m.wires.output(STROBES, strobes.data());
    }
    ForwardWire fire = m.wires.wire("fire", 1);
    Wire request = m.allValid(inputs).and(orderToken(m, fire, unit.tokenSlots()));
    fire.drive(unit.competes() ? m.wires.input(GRANT, 1) : request);
    m.wires.output(ENABLE, unit.competes() ? request : fire);
    m.wires.output(ADDRESS, inputs.get(0).data());
    m.wires.output(WORD, inputs.get(1).data());
    UnitBuilder.takeAll(inputs, fire);
    return m.build();
  }

  /**
   * Emits the word that comes some cycles after {@code fire}, and says whether there is room for
   * another.
   */
  static Wire answer(UnitBuilder m, String channel, Wire fire, int latency, int width, int slots) {
    Link arriving = m.inlet("arriving_fits", delayed(m, fire, latency), m.wires.input(WORD, width));
    Link word = Storage.bypass(m, "waiting", arriving, slots);
    m.output(channel, word);
    return hasCredit(m, slots, fire, word.taken());
  }

  /** Emits a token in the cycle after {@code fire}, and says whether there is room for another. */
  private static Wire orderToken(UnitBuilder m, Wire fire, int slots) {
    Link fired = m.inlet("token_fits", fire, m.noData());
    m.output("done", Storage.opaque(m, "token", fired, slots));
    return fired.ready();
  }

  // A thermometer code: bit k is set while more than k slots are reserved.
  private static Wire hasCredit(UnitBuilder m, int slots, Wire reserve, Wire release) {
    List<Register> reserved =
        IntStream.range(0, slots).mapToObj(k -> m.wires.register("reserved" + k, 1, 0)).toList();
    for (int k = 0; k < slots; k++) {
      Wire below = k == 0 ? m.wires.bit(true) : reserved.get(k - 1);
      Wire above = k == slots - 1 ? m.wires.bit(false) : reserved.get(k + 1);
      reserved.get(k).loadWhen(reserve.xor(release), reserve.mux(below, above));
    }
    return reserved.get(slots - 1).not();
  }

  private static Wire delayed(UnitBuilder m, Wire signal, int cycles) {
    Wire late = signal;
    for (int i = 0; i < cycles; i++) {
      Register stage = m.wires.register("in_flight" + i, 1, 0);
      stage.next(late);
      late = stage;
    }
    return late;
  }

  private static String size(Memory memory) {
    return "_a" + memory.addressWidth() + "_" + memory.width();
  }
}
