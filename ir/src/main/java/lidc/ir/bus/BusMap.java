package lidc.ir.bus;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lidc.ir.netlist.Namespace;
import lidc.ir.ports.Pin;
import lidc.ir.ports.Pinout;

/** The outside of a function that is behind a bus. */
public sealed interface BusMap permits AxiMap, EspMap {
  BusPlan plan();

  List<BusChannel> channels();

  /** The pins that belong to no channel, each with the pin that says when it matters, or itself. */
  Map<Pin, Pin> otherPins();

  default Pinout pinout() {
    var pins = new ArrayList<>(otherPins().keySet());
    var guards = new HashMap<>(otherPins());
    guards.entrySet().removeIf(guard -> guard.getKey().equals(guard.getValue()));
    for (BusChannel channel : channels()) {
      pins.addAll(channel.pins());
      channel.payload().forEach(pin -> guards.put(pin, channel.valid()));
    }
    var names = new Namespace();
    Stream.concat(Stream.of("clk", "rst", "rst_n"), pins.stream().map(Pin::name))
        .forEach(names::claim);
    return new Pinout(
        names.claimWithUnderscores(plan().moduleName()), List.of(), pins, guards, Map.of());
  }
}
