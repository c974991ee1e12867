package lidc.verilog.bus;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/**
 * Takes the jobs of one direction one at a time, the first that is wanted first. For each it asks
 * the bus for whole beats, and then counts the pieces through them.
 */
final class DmaEngine {
  /** Driven by the bus: whether a job may begin. */
  final ForwardWire mayStart;

  /** Driven by the bus: it takes the request. */
  final ForwardWire granted;

  /** Driven by the bus: all that was moved has arrived. */
  final ForwardWire quiet;

  /** Driven by the datapath: one piece moves. */
  final ForwardWire step;

  final List<Job> jobs;
  final Wire starts;
  final Register busy;
  final Register requesting;
  final Register moving;

  /**
   * The request: the number of its first beat, the beats after that, and log2 of a token's bytes.
   */
  final Wire firstBeat;

  final Register furtherBeats;
  final Wire tokenCode;

  /** The byte of the beat at which the next piece starts. */
  final Register lane;

  /** One less than the bytes of a piece. */
  final Register span;

  final Wire endsBeat;
  final Wire endsJob;

  private final List<Register> owners = new ArrayList<>();

  DmaEngine(ModuleBuilder m, String name, List<Job> jobs, int beatBytes) {
    this.jobs = jobs;
    mayStart = m.wire(name + "_may_start", 1);
    granted = m.wire(name + "_granted", 1);
    quiet = m.wire(name + "_quiet", 1);
    step = m.wire(name + "_step", 1);
    busy = m.register(name + "_busy", 1, 0);
    Register choosing = m.register(name + "_choosing", 1, 0);
    Register adding = m.register(name + "_adding", 1, 0);
    Register sizing = m.register(name + "_sizing", 1, 0);
    requesting = m.register(name + "_requesting", 1, 0);
    moving = m.register(name + "_moving", 1, 0);
    Register settling = m.register(name + "_settling", 1, 0);
    Register finished = m.register(name + "_finished", 1, 0);

    List<Wire> wanted = jobs.stream().map(Job::wanted).toList();
    starts = busy.not().and(mayStart).and(m.anyOf(wanted));
    for (int i = 0; i < jobs.size(); i++) {
      Register owner = m.register(name + "_serves_" + i, 1);
      owner.loadWhen(busy.not(), wanted.get(i).and(m.anyOf(wanted.subList(0, i)).not()));
      owners.add(owner);
      jobs.get(i).step().drive(step.and(owner));
      jobs.get(i).finished().drive(finished.and(owner));
    }

    int laneWidth = Wiring.widthOf(beatBytes - 1L);
    Wire base = chosen(job -> job.extent().base(), 0);
    Wire start = chosen(job -> job.extent().offset(), 0);
    Wire lastByte = chosen(job -> job.extent().lastByte(), laneWidth);
    Register address = m.register(name + "_address", base.width());
    Register offset = m.register(name + "_offset", start.width());
    Register left = m.register(name + "_bytes_left", lastByte.width());
    furtherBeats = m.register(name + "_further_beats", left.width() + 1 - laneWidth);
    lane = m.register(name + "_lane", laneWidth);
    span = m.register(name + "_span", laneWidth);
    offset.loadWhen(choosing, start);
    span.loadWhen(choosing, chosen(job -> span.constant(job.extent().pieceBytes() - 1L), 0));
    address.loadWhen(
        choosing.or(adding), choosing.mux(base, address.add(offset.resize(base.width()))));
    left.loadWhen(
        choosing.or(step), choosing.mux(lastByte, left.add(span.zext(left.width()).not())));
    lane.loadWhen(sizing.or(step), sizing.mux(address.low(laneWidth), lane.or(span).add(1)));
    Wire end = left.zext(left.width() + 1).add(address.low(laneWidth).zext(left.width() + 1));
    furtherBeats.loadWhen(sizing, end.high(furtherBeats.width()));
    firstBeat = address.high(address.width() - laneWidth);
    tokenCode = chosen(job -> m.constant(2, Wiring.widthOf(job.extent().tokenBytes() - 1L)), 0);
    endsBeat = lane.or(span).all().named(name + "_ends_beat");
    endsJob = left.eq(span.zext(left.width())).named(name + "_ends_job");

    Wiring.flag(busy, starts, finished);
    choosing.next(starts);
    adding.next(choosing);
    sizing.next(adding);
    Wiring.flag(requesting, sizing, granted);
    Wiring.flag(moving, granted, step.and(endsJob));
    Wiring.flag(settling, step.and(endsJob), quiet);
    finished.next(settling.and(quiet));
  }

  /** Something of the job that is being served, as wide as the widest, and at least so wide. */
  Wire chosen(Function<Job, Wire> part, int leastWidth) {
    List<Wire> parts = jobs.stream().map(part).toList();
    int width = parts.stream().mapToInt(Wire::width).reduce(leastWidth, Math::max);
    return Wiring.oneOf(owners, parts.stream().map(each -> each.zext(width)).toList());
  }
}
