package lidc.verilog.bus;

import java.util.List;
import lidc.ir.bus.AxiMap;
import lidc.ir.bus.BusChannel;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/**
 * Turns the requests of the DMA engines into AXI4 bursts. A burst ends where the beat's number is a
 * multiple of 256, so none is too long or crosses 4 KB, and the data channel finds its ends by
 * itself.
 */
final class AxiMaster {
  private static final int LENGTH_WIDTH = 8;

  /** Normal memory, bufferable. */
  private static final int CACHE = 0b0011;

  /** An address channel: whether it has bursts left to issue, and when it issues one. */
  private record Bursts(Wire active, Wire issues) {}

  private final ModuleBuilder m;
  private final BusPins pins;
  private final AxiMap.Port port;
  private final int beatBytes;

  AxiMaster(ModuleBuilder m, BusPins pins, AxiMap.Port port, int beatBytes) {
    this.m = m;
    this.pins = pins;
    this.port = port;
    this.beatBytes = beatBytes;
  }

  /** Gives the wire that is high when a read is answered with an error. */
  Wire read(List<Job> jobs) {
    if (jobs.isEmpty()) {
      List.of(port.readAddress(), port.readData()).forEach(pins::silence);
      return m.bit(false);
    }
    var engine = new DmaEngine(m, "reader", jobs, beatBytes);
    bursts("read_burst", engine, port.readAddress());
    return Unpacker.connect(m, engine, pins, port.readData()).and(isError(port.readData()));
  }

  /** The same for writes, which write no byte while {@code allowed} is low. */
  Wire write(List<Job> jobs, Wire allowed) {
    if (jobs.isEmpty()) {
      List.of(port.writeAddress(), port.writeData(), port.writeResponse()).forEach(pins::silence);
      return m.bit(false);
    }
    var engine = new DmaEngine(m, "writer", jobs, beatBytes);
    Bursts bursts = bursts("write_burst", engine, port.writeAddress());
    var packer = new Packer(m, engine, pins, port.writeData(), allowed);
    Register position = m.register("write_position", LENGTH_WIDTH);
    position.loadWhen(
        engine.granted.or(packer.leaves),
        engine.granted.mux(engine.firstBeat.low(LENGTH_WIDTH), position.add(1)));
    pins.drive(port.writeData().field("strb"), packer.strobes);
    pins.drive(port.writeData().field("last"), position.all().or(packer.endsJob));
    Wire answered = pins.handshake(port.writeResponse(), m.bit(true));
    Register unanswered =
        m.register(
            "write_bursts_unanswered",
            Math.max(0, engine.furtherBeats.width() - LENGTH_WIDTH) + 2,
            0);
    unanswered.loadWhen(
        bursts.issues().xor(answered), answered.mux(unanswered.sub(1), unanswered.add(1)));
    engine.quiet.drive(packer.isEmpty.and(bursts.active().not()).and(unanswered.any().not()));
    return answered.and(isError(port.writeResponse()));
  }

  /** SLVERR or DECERR. */
  private Wire isError(BusChannel channel) {
    return pins.input(channel.field("resp")).bit(1);
  }

  private Bursts bursts(String name, DmaEngine engine, BusChannel channel) {
    Register active = m.register(name + "_active", 1, 0);
    Register valid = m.register(name + "_valid", 1, 0);
    Register beat = m.register(name + "_beat", engine.firstBeat.width());
    Register further =
        m.register(name + "_further_beats", Math.max(LENGTH_WIDTH, engine.furtherBeats.width()));
    Wire begins = engine.requesting;
    Wire issues = pins.handshake(channel, valid);
    Wire sizing = active.and(valid.not());
    Wire room = beat.low(LENGTH_WIDTH).not();
    Wire fits = further.ule(room.zext(further.width()));
    Wire isLast = Wiring.delayed(m, name + "_is_last", sizing, fits);
    Wire length =
        Wiring.delayed(m, name + "_length", sizing, fits.mux(further.low(LENGTH_WIDTH), room));
    Wire nextBlock = beat.high(beat.width() - LENGTH_WIDTH).add(1).concat(room.constant(0));
    beat.loadWhen(begins.or(issues), begins.mux(engine.firstBeat, nextBlock));
    further.loadWhen(
        begins.or(issues),
        begins.mux(
            engine.furtherBeats.zext(further.width()),
            further.add(length.zext(further.width()).not())));
    Wiring.flag(active, begins, issues.and(isLast));
    Wiring.flag(valid, sizing, issues);
    engine.mayStart.drive(m.bit(true));
    engine.granted.drive(begins);
    pins.drive(channel.field("addr"), beat.concat(engine.lane.constant(0)));
    pins.drive(channel.field("len"), length);
    pins.tie(channel.field("size"), engine.lane.width());
    pins.tie(channel.field("burst"), AxiMap.INCREMENTING);
    pins.tie(channel.field("cache"), CACHE);
    List.of("id", "lock", "prot", "qos").forEach(field -> pins.tie(channel.field(field), 0));
    return new Bursts(active, issues);
  }
}
