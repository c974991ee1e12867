package lidc.verilog.bus;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.bus.BusChannel;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/**
 * Gathers the pieces of an engine's stores into the beats of a write channel, in three stages: the
 * local memory's read, the piece, the beat. A byte that is not written is 0.
 */
final class Packer {
  /** Where a piece belongs. */
  private record Slip(Wire valid, Wire lane, Wire endsBeat, Wire endsJob) {
    Slip delayed(ModuleBuilder m, String name, Wire advance) {
      Register held = m.register(name + "_valid", 1, 0);
      held.loadWhen(advance, valid);
      return new Slip(
          held,
          Wiring.delayed(m, name + "_lane", advance, lane),
          Wiring.delayed(m, name + "_ends_beat", advance, endsBeat),
          Wiring.delayed(m, name + "_ends_job", advance, endsJob));
    }
  }

  /** High when a beat leaves. */
  final Wire leaves;

  final Wire strobes;
  final Wire endsJob;
  final Wire isEmpty;

  /** While {@code writes} is low, beats still leave, but without a byte to write. */
  Packer(ModuleBuilder m, DmaEngine engine, BusPins pins, BusChannel channel, Wire writes) {
    int bytes = channel.field("data").width() / Byte.SIZE;
    Register full = m.register("write_beat_full", 1, 0);
    leaves = pins.handshake(channel, full);
    Wire advance = full.not().or(leaves).named("write_advance");
    engine.step.drive(engine.moving.and(advance));
    Slip read =
        new Slip(engine.moving, engine.lane, engine.endsBeat.or(engine.endsJob), engine.endsJob)
            .delayed(m, "write_read", advance);
    Slip piece = read.delayed(m, "write_piece", advance);
    Wire data =
        Wiring.delayed(
            m,
            "write_piece",
            advance,
            engine.chosen(job -> job.data().replicate(bytes / job.strobes().width()), 0));
    Wire wanted =
        Wiring.delayed(
            m,
            "write_piece_strobes",
            advance,
            engine.chosen(job -> job.strobes().replicate(bytes / job.strobes().width()), 0));
    full.loadWhen(advance, piece.valid().and(piece.endsBeat()));
    var beat = new ArrayList<Wire>();
    var marks = new ArrayList<Wire>();
    for (int i = 0; i < bytes; i++) {
      Wire isHere = piece.lane().or(engine.span).eq(engine.span.or(engine.span.constant(i)));
      Wire loads = piece.valid().and(isHere).and(wanted.bit(i)).and(writes);
      Wire changes = advance.and(loads.or(full));
      Register value = m.register("write_byte_" + i, Byte.SIZE, 0);
      Register mark = m.register("write_strobe_" + i, 1, 0);
      value.loadWhen(
          changes, loads.mux(data.slice(i * Byte.SIZE + 7, i * Byte.SIZE), value.constant(0)));
      mark.loadWhen(changes, loads);
      beat.add(value);
      marks.add(mark);
    }
    pins.drive(channel.field("data"), Wiring.joined(beat));
    strobes = Wiring.joined(marks);
    endsJob = Wiring.delayed(m, "write_beat_ends_job", advance, piece.endsJob());
    isEmpty = m.anyOf(List.of(read.valid(), piece.valid(), full)).not();
  }
}
