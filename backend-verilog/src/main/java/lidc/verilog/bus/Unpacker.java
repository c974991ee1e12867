package lidc.verilog.bus;

import java.util.List;
import lidc.ir.bus.BusChannel;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** Cuts the beats of a read channel into the pieces of an engine's loads. */
final class Unpacker {
  private Unpacker() {}

  /** Gives the wire that is high when a beat arrives. */
  static Wire connect(ModuleBuilder m, DmaEngine engine, BusPins pins, BusChannel channel) {
    Wire data = pins.input(channel.field("data"));
    Register beat = m.register("read_beat", data.width());
    Register full = m.register("read_beat_full", 1, 0);
    Wire arrives = pins.handshake(channel, engine.moving.and(full.not().or(engine.endsBeat)));
    beat.loadWhen(arrives, data);
    Wiring.flag(full, arrives, engine.endsBeat.or(engine.endsJob));
    engine.step.drive(full);
    engine.quiet.drive(m.bit(true));
    for (Job job : engine.jobs) {
      List<Wire> pieces = Wiring.cut(List.of(beat), job.data().width());
      job.data()
          .drive(Wiring.numbered(engine.lane.high(Wiring.widthOf(pieces.size() - 1L)), pieces));
    }
    return arrives;
  }
}
