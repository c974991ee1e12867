package lidc.ir.ports;

import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import lidc.ir.source.Location;

/**
 * A top module as a bench sees it that knows no protocol.
 *
 * @param clocks a pin for each clock if there are several; else none
 * @param pins all others but reset; the slices of a wide port follow each other, lowest first
 * @param guards for a pin whose value does not always matter, the one-bit pin that says when it
 *     does
 * @param locations where the source declares some of the pins
 */
public record Pinout(
    String moduleName,
    List<Pin> clocks,
    List<Pin> pins,
    Map<Pin, Pin> guards,
    Map<Pin, Location> locations) {
  public List<Pin> inputs() {
    return pins.stream().filter(Pin::isInput).toList();
  }

  /** A pin's value, or 0 while its guard says that it does not matter. */
  public long promised(Pin pin, ToLongFunction<Pin> values) {
    return values.applyAsLong(guards.getOrDefault(pin, pin)) == 0 ? 0 : values.applyAsLong(pin);
  }

  public List<Pin> outputs() {
    return pins.stream().filter(pin -> !pin.isInput()).toList();
  }
}
