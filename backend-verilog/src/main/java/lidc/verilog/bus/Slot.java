package lidc.verilog.bus;

import java.util.List;
import java.util.Optional;
import lidc.ir.bus.BusArray;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/**
 * Says which chunk one local memory holds, and moves it in and out. A chunk that is no longer the
 * goal is stored if it was written; then the goal is loaded, if its old contents matter.
 */
final class Slot {
  /** Whether the memory holds the chunk {@link #tag}, and belongs to the function. */
  final Register valid;

  final Register tag;
  final Wire isIdle;
  final Optional<Job> load;
  final Optional<Job> store;

  /** Driven by the memory: the function writes to it. */
  final ForwardWire written;

  /**
   * What a slot should hold.
   *
   * @param tag the chunk's number, without the bit that the slot's own number gives
   */
  record Goal(Wire wanted, Wire tag) {}

  /** {@code half} has no bits if the array is held whole. */
  Slot(
      ModuleBuilder m,
      String name,
      BusArray array,
      Wire base,
      Wire half,
      Goal goal,
      boolean loads) {
    valid = m.register(name + "_valid", 1, 0);
    tag = m.register(name + "_tag", goal.tag().width());
    written = m.wire(name + "_written", 1);
    Register loading = m.register(name + "_loading", 1, 0);
    Register modified = m.register(name + "_modified", 1, 0);
    Job.Extent extent = extent(m, array, base, tag.concat(half));
    load = loads ? Optional.of(Job.load(m, name, loading, extent)) : Optional.empty();
    store =
        array.whole().written()
            ? Optional.of(Job.store(m, name, modified.and(valid.not()), extent))
            : Optional.empty();
    Wire isVacant = m.anyOf(List.of(valid, loading, modified)).not();
    Wire takes = isVacant.and(goal.wanted());
    Wire arrives = load.<Wire>map(Job::finished).orElse(takes);
    tag.loadWhen(takes, goal.tag());
    Wiring.flag(loading, takes.and(m.bit(loads)), arrives);
    valid.next(valid.mux(goal.wanted().and(tag.eq(goal.tag())), arrives));
    Wiring.flag(modified, written, store.<Wire>map(Job::finished).orElse(m.bit(true)));
    isIdle = isVacant.and(goal.wanted().not());
  }

  private static Job.Extent extent(ModuleBuilder m, BusArray array, Wire base, Wire number) {
    long chunkBytes = (long) array.chunk() * array.elementBytes();
    long lastChunk = (array.bytes() - 1) / chunkBytes;
    Wire offset = m.constant(Wiring.widthOf(lastChunk * chunkBytes), 0);
    for (long rest = chunkBytes; rest != 0; rest &= rest - 1) {
      offset = offset.add(number.resize(offset.width()).shl(Long.numberOfTrailingZeros(rest)));
    }
    Wire full = m.constant(Wiring.widthOf(chunkBytes - 1), chunkBytes - 1);
    Wire lastByte = number.eq(lastChunk).mux(full.constant((array.bytes() - 1) % chunkBytes), full);
    return new Job.Extent(base, offset, lastByte, array.pieceBytes(), array.tokenBytes());
  }
}
