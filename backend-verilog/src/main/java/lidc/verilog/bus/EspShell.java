package lidc.verilog.bus;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.bus.BusChannel;
import lidc.ir.bus.BusPlan;
import lidc.ir.bus.BusValue;
import lidc.ir.bus.EspMap;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** A function in the socket of an ESP accelerator. One transaction is outstanding at a time. */
final class EspShell {
  private final ModuleBuilder m;
  private final EspMap map;
  private final BusPins pins;
  private final InstancePorts kernel;
  private final Call call;
  private final int beatBytes;

  EspShell(ModuleBuilder m, EspMap map, BusPins pins, InstancePorts kernel, Call call) {
    this.m = m;
    this.map = map;
    this.pins = pins;
    this.kernel = kernel;
    this.call = call;
    beatBytes = map.plan().options().beatBytes();
  }

  void build(int latency) {
    BusPlan plan = map.plan();
    call.go.drive(pins.input(EspMap.CONF_DONE));
    for (BusValue input : plan.inputs()) {
      Wire given = pins.input(EspMap.register(input));
      kernel.connect(input.port(), Wiring.delayed(m, input.port(), call.begins, given));
    }
    Wire status = plan.status().map(value -> kernel.output(value.port())).orElse(m.constant(0, 0));
    Register debug = m.register("last_status", status.width(), 0);
    debug.loadWhen(call.delivering, status);
    pins.driveControl(EspMap.DEBUG, debug.zext(EspMap.DEBUG.width()));
    pins.driveControl(EspMap.ACC_DONE, call.ends);

    var arrays =
        new LocalArrays(m, plan, kernel, call, latency, array -> base(map.placeOf(array)), false);
    List<Job> results = plan.results().stream().map(result -> send(result, status.eq(0))).toList();
    call.delivered.drive(m.anyOf(results.stream().map(Job::wanted).toList()).not());
    Optional<DmaEngine> reader =
        engine("reader", arrays.loads(), map.readControl(), map.readData());
    Optional<DmaEngine> writer =
        engine(
            "writer",
            Stream.concat(arrays.stores().stream(), results.stream()).toList(),
            map.writeControl(),
            map.writeData());
    reader.ifPresent(
        engine -> {
          engine.mayStart.drive(writer.map(other -> other.busy.not()).orElse(m.bit(true)));
          Unpacker.connect(m, engine, pins, map.readData());
        });
    writer.ifPresent(
        engine -> {
          engine.mayStart.drive(
              reader.map(other -> other.busy.or(other.starts).not()).orElse(m.bit(true)));
          engine.quiet.drive(new Packer(m, engine, pins, map.writeData(), m.bit(true)).isEmpty);
        });
  }

  private Wire base(EspMap.Placed place) {
    return m.constant(Wiring.widthOf(map.bytes() | beatBytes), place.offset());
  }

  private Optional<DmaEngine> engine(
      String name, List<Job> jobs, BusChannel control, BusChannel data) {
    if (jobs.isEmpty()) {
      List.of(control, data).forEach(pins::silence);
      return Optional.empty();
    }
    var engine = new DmaEngine(m, name, jobs, beatBytes);
    engine.granted.drive(pins.handshake(control, engine.requesting));
    pins.drive(control.field("data_index"), engine.firstBeat);
    pins.drive(
        control.field("data_length"),
        engine.furtherBeats.zext(engine.furtherBeats.width() + 1).add(1));
    pins.drive(control.field("data_size"), engine.tokenCode);
    return Optional.of(engine);
  }

  /** Stores a result after the arrays, if the function has returned one. */
  private Job send(BusValue result, Wire returned) {
    String name = result.port();
    int pieceBytes = Integer.lowestOneBit(result.bytes() | beatBytes);
    List<Wire> pieces =
        Wiring.cut(
            result.pins().stream().map(pin -> kernel.output(pin.name())).toList(),
            pieceBytes * Byte.SIZE);
    Register sent = m.register(name + "_sent", 1, 0);
    var extent =
        new Job.Extent(
            base(map.placeOf(result)),
            m.constant(0, 0),
            m.constant(Wiring.widthOf(result.bytes() - 1L), result.bytes() - 1L),
            pieceBytes,
            result.tokenBytes());
    Job job = Job.store(m, name, call.delivering.and(returned).and(sent.not()), extent);
    Wiring.flag(sent, job.finished(), call.ends);
    Register shown = m.register(name + "_shown_piece", Wiring.widthOf(pieces.size() - 1L), -1);
    shown.loadWhen(
        job.step().or(job.finished()), job.finished().mux(shown.constant(-1), shown.add(1)));
    job.data().drive(Wiring.numbered(shown, pieces));
    job.strobes().drive(job.strobes().constant(-1));
    return job;
  }
}
