package lidc.verilog.unit;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import lidc.ir.handshake.UnitModel.Arc;
import lidc.ir.handshake.UnitModel.Pin;
import lidc.ir.handshake.UnitModel.Signal;
import lidc.ir.target.Target;
import lidc.ir.timing.UnitTiming;
import org.jspecify.annotations.Nullable;

/** Restates a module's timing in terms of its channels. Any other port counts as a register. */
final class ChannelArcs {
  private record Ends(Pin from, Pin to) {}

  private final Map<String, Pin> pins = new HashMap<>();
  private final Map<Ends, Integer> delays = new LinkedHashMap<>();
  private final ToIntFunction<String> surroundings;

  private ChannelArcs(ToIntFunction<String> surroundings) {
    this.surroundings = surroundings;
  }

  /** {@code surroundings} gives the arrival or set-up time of each port that is no channel's. */
  static List<Arc> of(Schematic schematic, Target target, ToIntFunction<String> surroundings) {
    var arcs = new ChannelArcs(surroundings);
    arcs.name(schematic.inputs(), Signal.IN_DATA, Signal.IN_VALID, Signal.IN_READY);
    arcs.name(schematic.outputs(), Signal.OUT_DATA, Signal.OUT_VALID, Signal.OUT_READY);
    UnitTiming timing = UnitTiming.of(schematic.module(), target);
    timing
        .through()
        .forEach(
            (input, outputs) -> outputs.forEach((output, delay) -> arcs.add(input, output, delay)));
    timing.toState().forEach((input, delay) -> arcs.add(input, null, delay));
    timing.fromState().forEach((output, delay) -> arcs.add(null, output, delay));
    return arcs.delays.entrySet().stream()
        .map(arc -> new Arc(arc.getKey().from(), arc.getKey().to(), arc.getValue()))
        .toList();
  }

  private void name(List<String> channels, Signal data, Signal valid, Signal ready) {
    for (int i = 0; i < channels.size(); i++) {
      pins.put(channels.get(i) + Schematic.DATA, new Pin(data, i));
      pins.put(channels.get(i) + Schematic.VALID, new Pin(valid, i));
      pins.put(channels.get(i) + Schematic.READY, new Pin(ready, i));
    }
  }

  /** Null stands for the module's own state. */
  private void add(@Nullable String from, @Nullable String to, int delay) {
    var ends = new Ends(pins.getOrDefault(from, Pin.REGISTER), pins.getOrDefault(to, Pin.REGISTER));
    if (!ends.from().equals(ends.to())) {
      delays.merge(ends, outside(from) + delay + outside(to), Math::max);
    }
  }

  private int outside(@Nullable String port) {
    return port == null || pins.containsKey(port) ? 0 : surroundings.applyAsInt(port);
  }
}
