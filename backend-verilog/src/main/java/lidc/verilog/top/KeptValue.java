package lidc.verilog.top;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import lidc.ir.handshake.Channel;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.Wire;
import lidc.verilog.unit.Schematic;

/**
 * A value of a static loop, in the cycles after the one in which it is made. Each register holds it
 * for one interval, and then hands it to the next.
 */
final class KeptValue {
  /** Fewer registers in a row are flip-flops, of which a device has more than of LUTs. */
  private static final int SHORTEST_SHIFT_REGISTER = 9;

  private final Site site;
  private final Channel channel;
  private final int made;
  private final int interval;
  private final Pulses pulses;
  private final ForwardWire fresh;
  private final NavigableMap<Integer, ForwardWire> taps = new TreeMap<>();
  private final Map<Integer, Wire> copies = new HashMap<>();

  KeptValue(Site site, Channel channel, int made, int interval, Pulses pulses) {
    this.site = site;
    this.channel = channel;
    this.made = made;
    this.interval = interval;
    this.pulses = pulses;
    fresh = site.m.wire(site.nameOf(channel) + Schematic.DATA, channel.width());
  }

  /** The cycle in which it is made. */
  int made() {
    return made;
  }

  void define(Wire source) {
    fresh.drive(source);
  }

  /** A wire that has the value in all cycles from {@code from} to {@code until}. */
  Wire during(int from, int until) {
    if (from == made && until == made) {
      return fresh;
    } else if (from <= made) {
      throw new IllegalStateException(channel.producer() + " is needed before it is made");
    }
    int register = (from - made - 1) / interval + 1;
    if (until <= made + register * interval) {
      return taps.computeIfAbsent(
          register,
          unused -> site.m.wire(site.nameOf(channel) + "_kept" + register, channel.width()));
    }
    return copy(from - 1);
  }

  /** A register that takes the value in a cycle, and keeps it until the next iteration's comes. */
  Wire copy(int cycle) {
    return copies.computeIfAbsent(
        cycle,
        unused ->
            site.line(channel.producer(), "_copy", during(cycle, cycle), pulses.at(cycle), 1));
  }

  /** Builds the registers, once all uses are known. */
  void build() {
    int built = 0;
    Wire word = fresh;
    for (Map.Entry<Integer, ForwardWire> tap : taps.entrySet()) {
      if (interval == 1 && tap.getKey() - built >= SHORTEST_SHIFT_REGISTER) {
        word = site.line(channel.producer(), "_line", word, site.m.bit(true), tap.getKey() - built);
        built = tap.getKey();
      }
      for (; built < tap.getKey(); built++) {
        word =
            site.line(
                channel.producer(),
                "_r" + (built + 1),
                word,
                pulses.at(made + built * interval),
                1);
      }
      tap.getValue().drive(word);
    }
  }
}
