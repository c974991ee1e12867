package lidc.sim.port;

import java.util.List;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Signature.Passing;
import lidc.ir.cdfg.Type;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.PortMap;
import lidc.ir.source.Location;

/**
 * {@code int sum(int n, int a[16])}, which adds up the first n elements and increments each, at one
 * element a cycle. It can be built with one flaw.
 */
final class SumCircuit {
  static final PortMap PORTS = ports();

  enum Flaw {
    NONE,
    READY_IN_RESET,
    READY_DURING_CALL,
    READY_FOLLOWS_VALID,
    READS_WHEN_IDLE,
    WRITES_WITH_DONE,
    DROPS_DONE,
    RESULT_DRIFTS,
    ARGUMENT_NOT_HELD,
    READS_WHAT_IT_WRITES,
    NEVER_READY,
    NEVER_DONE,
    /** No flaw: every 512th cycle, a free-running counter lets the call end. */
    PAUSES,
    PAUSES_FOR_EVER
  }

  private SumCircuit() {}

  static FlatNetlist build(int latency, Flaw flaw) {
    var m = new ModuleBuilder("sum");
    Wire live = m.reset().not();
    Wire startValid = m.input("start_valid", 1);
    Wire argument = m.input("arg_n", 32);
    Wire doneReady = m.input("done_ready", 1);
    Wire data = m.input("a_rdata", 32);
    Register busy = m.register("busy", 1, 0);
    Register done = m.register("done", 1, 0);
    Register count = m.register("count", 32);
    Register index = m.register("index", 32);
    Register sum = m.register("sum", 32);
    Register timer = m.register("timer", 9, 0);
    Register noise = m.register("noise", 32);
    timer.next(timer.add(1));
    noise.next(noise.add(data).add(argument));

    Wire ready =
        switch (flaw) {
          case READY_IN_RESET -> busy.not().or(m.reset());
          case READY_DURING_CALL -> live;
          case READY_FOLLOWS_VALID -> busy.not().and(live).and(startValid);
          case NEVER_READY -> m.bit(false);
          default -> busy.not().and(live);
        };
    Wire start = startValid.and(ready);
    Wire reads = busy.and(index.ult(flaw == Flaw.ARGUMENT_NOT_HELD ? argument : count));
    Wire arrives = reads;
    Wire address = index.low(4);
    Wire working = reads;
    for (int stage = 0; stage < latency; stage++) {
      Register valid = m.register("valid", 1, 0);
      Register delayed = m.register("address", 4);
      valid.next(arrives);
      delayed.next(address);
      arrives = valid;
      address = delayed;
      working = working.or(valid);
    }
    Wire mayEnd =
        switch (flaw) {
          case NEVER_DONE -> m.bit(false);
          case PAUSES -> timer.all();
          case PAUSES_FOR_EVER -> timer.all().and(count.eq(99));
          default -> m.bit(true);
        };
    Wire leaves = done.and(doneReady);
    busy.next(start.or(busy.and(leaves.not())));
    done.next(
        done.or(busy.and(working.not()).and(mayEnd))
            .and((flaw == Flaw.DROPS_DONE ? done : leaves).not()));
    count.loadWhen(start, argument);
    index.loadWhen(start.or(reads), start.mux(index.constant(0), index.add(1)));
    sum.loadWhen(start.or(arrives), start.mux(sum.constant(0), sum.add(data)));

    m.output("start_ready", ready);
    m.output("done_valid", done.and(live));
    m.output("result", flaw == Flaw.RESULT_DRIFTS ? noise : sum);
    m.output("a_ren", flaw == Flaw.READS_WHEN_IDLE ? live : reads.and(live));
    m.output("a_raddr", index.low(4));
    m.output("a_wen", (flaw == Flaw.WRITES_WITH_DONE ? arrives.or(done) : arrives).and(live));
    m.output("a_waddr", flaw == Flaw.READS_WHAT_IT_WRITES ? index.low(4) : address);
    m.output("a_wdata", data.add(1));
    return FlatNetlist.of(m.build());
  }

  private static PortMap ports() {
    var origin = new Signature.FromParameter(0);
    var memory = new Memory("a", Memory.Kind.OUTSIDE, 32, 16, new long[0], Location.NONE);
    var shape = new Shape(Shape.Form.ARRAY, Type.I32, true, 4, 16);
    return PortMap.of(
        new Signature(
            "sum",
            List.of(new Signature.Scalar("n", Type.I32, true, Passing.VALUE, origin)),
            List.of(new Signature.Scalar("sum", Type.I32, true, Passing.VALUE, origin)),
            List.of(new Signature.Array(memory, shape, true, true, origin))));
  }
}
