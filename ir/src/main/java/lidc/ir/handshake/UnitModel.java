package lidc.ir.handshake;

import java.util.List;

/** What analysis may know of the hardware behind a unit. Times are in picoseconds. */
public interface UnitModel {
  /** The signals of a unit; all its registers count as one. */
  enum Signal {
    REGISTER,
    IN_DATA,
    IN_VALID,
    IN_READY,
    OUT_DATA,
    OUT_VALID,
    OUT_READY
  }

  /** A signal of the input or output channel at position {@code port}. */
  record Pin(Signal signal, int port) {
    public static final Pin REGISTER = new Pin(Signal.REGISTER, 0);
  }

  /** The longest combinational path between two pins, with clock-to-out and set-up times. */
  record Arc(Pin from, Pin to, int delay) {}

  int period();

  /** The delay of one control gate. */
  int gateDelay();

  List<Arc> arcs(Unit unit);
}
