package lidc.cli.yosys;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Wire;

/**
 * The wire that holds each of Yosys's one-bit nets. A signal is put together from the longest runs
 * that lie in one wire, so it depends on no wire that it takes nothing from.
 */
final class Signals {
  private record Place(Wire wire, int bit) {}

  private final ModuleBuilder m;
  private final Map<Integer, Place> places = new HashMap<>();
  private final Place zero;

  Signals(ModuleBuilder m) {
    this.m = m;
    zero = new Place(m.bit(false), 0);
    places.put(YosysCell.ONE, new Place(m.bit(true), 0));
  }

  void define(List<Integer> nets, Word value) {
    for (int i = 0; i < nets.size(); i++) {
      if (nets.get(i) >= 0) {
        places.put(nets.get(i), new Place(value.limbs().get(i / Word.LIMB), i % Word.LIMB));
      }
    }
  }

  /** A net that nothing drives is 0. */
  Word read(List<Integer> nets) {
    List<Wire> pieces = new ArrayList<>(List.of(m.constant(0, 0)));
    int at = 0;
    while (at < nets.size()) {
      Place first = place(nets.get(at));
      int ascending = run(nets, at, 1);
      int repeated = run(nets, at, 0);
      pieces.add(
          repeated > 1
              ? first.wire.bit(first.bit).replicate(repeated)
              : first.wire.slice(first.bit + ascending - 1, first.bit));
      at += Math.max(ascending, repeated);
    }
    return Word.joining(pieces);
  }

  Word read(YosysCell cell, String port) {
    return read(cell.port(port));
  }

  /** How many nets from {@code start} on lie in one wire, each {@code step} above the last. */
  private int run(List<Integer> nets, int start, int step) {
    Place first = place(nets.get(start));
    int length = 1;
    while (length < Word.LIMB
        && start + length < nets.size()
        && place(nets.get(start + length))
            .equals(new Place(first.wire, first.bit + step * length))) {
      length++;
    }
    return length;
  }

  private Place place(int net) {
    return places.getOrDefault(net, zero);
  }
}
