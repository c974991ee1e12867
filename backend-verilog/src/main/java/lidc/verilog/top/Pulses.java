package lidc.verilog.top;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import lidc.ir.handshake.Node;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.verilog.unit.Bare;

/** A pulse, as it is any number of cycles later. The delays are built once all are known. */
final class Pulses {
  /** A longer gap is counted. */
  private static final int MOST_FLIP_FLOPS = 24;

  private final Site site;
  private final Node owner;
  private final String name;
  private final int spacing;
  private final NavigableMap<Integer, ForwardWire> taps = new TreeMap<>();

  /** Pulses come at least {@code spacing} cycles apart. */
  Pulses(Site site, Node owner, String name, int spacing) {
    this.site = site;
    this.owner = owner;
    this.name = name;
    this.spacing = spacing;
  }

  Wire at(int cycle) {
    return taps.computeIfAbsent(
        cycle, unused -> site.m.wire(name + (cycle < 0 ? "_ahead" : Integer.toString(cycle)), 1));
  }

  /** Drives every tap from {@code source}, which is the pulse in cycle {@code first}. */
  void build(int first, Wire source) {
    int cycle = first;
    Wire pulse = source;
    for (Map.Entry<Integer, ForwardWire> tap : taps.entrySet()) {
      if (tap.getKey() < first) {
        throw new IllegalStateException(name + " is needed before its start");
      }
      while (cycle < tap.getKey()) {
        int gap = Math.min(tap.getKey() - cycle, spacing);
        if (gap > MOST_FLIP_FLOPS) {
          pulse =
              site.instance(owner, "_timer", Bare.timer(gap))
                  .connect(Bare.IN, pulse)
                  .output(Bare.OUT);
          cycle += gap;
        } else {
          cycle++;
          Register stage = site.m.register(name + "_r" + cycle, 1, 0);
          stage.next(pulse);
          pulse = stage;
        }
      }
      tap.getValue().drive(pulse);
    }
  }
}
