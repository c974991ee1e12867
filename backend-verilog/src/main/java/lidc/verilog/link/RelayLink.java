package lidc.verilog.link;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.system.Stage;

/**
 * A wire of relay stations, between a register at its source and a queue at its end. A station is a
 * spare slot and then a register, so each section of the wire is one station's register and the
 * next one's spare slot.
 */
public final class RelayLink {
  private RelayLink() {}

  /** A module with the channels {@code in} and {@code out}. */
  public static NetModule of(int width, Stage.Relay relay) {
    var m =
        new ModuleBuilder(
            "relay_link" + relay.stations() + "_" + width,
            "A register, "
                + relay.stations()
                + " relay stations and a queue of "
                + relay.queue()
                + ".");
    // The first token to arrive is the one furthest along.
    var tokens = new ArrayDeque<>(relay.tokens());
    var spares = new ArrayDeque<List<Long>>();
    var registers = new ArrayDeque<List<Long>>();
    for (int section = relay.stations(); section >= 0; section--) {
      int held = relay.marking().get(section);
      int spare = Math.min(held, relay.slotsIn(section) - 1);
      spares.push(take(tokens, spare));
      registers.push(take(tokens, held - spare));
    }
    var pieces = new LinkedHashMap<String, NetModule>();
    pieces.put("source", source(width, registers.pop(), relay.source()));
    for (int i = 1; i <= relay.stations(); i++) {
      pieces.put("station" + i, station(width, spares.pop(), registers.pop()));
    }
    pieces.put("queue", queue(width, relay.queue(), spares.pop()));

    Wire valid = m.input("in_valid", 1);
    Wire data = m.input("in_data", width);
    Consumer<Wire> ready = wire -> m.output("in_ready", wire);
    for (Map.Entry<String, NetModule> piece : pieces.entrySet()) {
      InstancePorts next =
          m.instance(piece.getKey(), piece.getValue())
              .connect("in_valid", valid)
              .connect("in_data", data);
      ready.accept(next.output("in_ready"));
      valid = next.output("out_valid");
      data = next.output("out_data");
      ready = wire -> next.connect("out_ready", wire);
    }
    m.output("out_valid", valid);
    m.output("out_data", data);
    ready.accept(m.input("out_ready", 1));
    return m.build();
  }

  /** Carloni's relay station: latency 1, two slots, and every output from a register. */
  static NetModule station(int width, List<Long> spare, List<Long> main) {
    var m =
        new ModuleBuilder(
            "relay_station_" + width, "Registers valid, data and ready. Latency 1, full rate.");
    Register stalled = m.register("stalled", 1, spare.size());
    Register caught = slot(m, "spare", width, spare);
    Register full = m.register("full", 1, main.size());
    Register word = slot(m, "main", width, main);
    Wire data = m.input("in_data", width);
    Wire offered = stalled.or(m.input("in_valid", 1));
    Wire advance = m.input("out_ready", 1).or(full.not());

    full.loadWhen(advance, offered);
    word.loadWhen(advance.and(offered), stalled.mux(caught, data));
    stalled.next(offered.and(advance.not()));
    caught.loadWhen(stalled.not(), data);

    m.output("in_ready", stalled.not());
    m.output("out_valid", full);
    m.output("out_data", word);
    return m.build();
  }

  private static NetModule source(int width, List<Long> token, Stage.Source source) {
    boolean ownsData = source == Stage.Source.OWN_REGISTER;
    var m =
        new ModuleBuilder(
            (ownsData ? "output_register_" : "output_valid_") + width,
            "Keeps a block's result until it is taken.");
    Register full =
        m.register("full", 1, source == Stage.Source.PRIMED_REGISTER ? 1 : token.size());
    Wire valid = m.input("in_valid", 1);
    Wire data = m.input("in_data", width);
    Wire advance = m.input("out_ready", 1).or(full.not());
    full.loadWhen(advance, valid);
    if (ownsData) {
      Register word = slot(m, "main", width, token);
      word.loadWhen(advance.and(valid), data);
      data = word;
    }
    m.output("in_ready", advance);
    m.output("out_valid", full);
    m.output("out_data", data);
    return m.build();
  }

  private static NetModule queue(int width, int slots, List<Long> tokens) {
    var m =
        new ModuleBuilder(
            "input_queue" + slots + "_" + width,
            "Keeps tokens until the block fires; one passes at once if none is waiting.");
    Wire valid = m.input("in_valid", 1);
    Wire data = m.input("in_data", width);
    if (slots > 1) {
      var queue = new ReceiverQueue(m, slots, tokens);
      m.output("in_ready", queue.hasRoom());
      queue.receive(valid.and(queue.hasRoom()), data);
      return m.build();
    }
    Register full = m.register("full", 1, tokens.size());
    Register word = slot(m, "spare", width, tokens);
    full.next(full.or(valid).and(m.input("out_ready", 1).not()));
    word.loadWhen(full.not(), data);
    m.output("in_ready", full.not());
    m.output("out_valid", full.or(valid));
    m.output("out_data", full.mux(word, data));
    return m.build();
  }

  private static Register slot(ModuleBuilder m, String name, int width, List<Long> token) {
    return token.isEmpty() ? m.register(name, width) : m.register(name, width, token.get(0));
  }

  private static List<Long> take(Deque<Long> tokens, int count) {
    return Stream.generate(tokens::pop).limit(count).toList();
  }
}
