package lidc.cli.cosim;

import java.util.List;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Signature.Passing;
import lidc.ir.cdfg.Type;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.PortMap;
import lidc.ir.source.Location;

/**
 * A circuit that reads the first n elements of {@code a}, from the last one down, and increments
 * each. Its result is the sum of all that it has read since reset.
 */
record ReverseSum(PortMap ports, NetModule module) {
  static ReverseSum named(String name, int latency) {
    PortMap ports = ports(name);
    var m = new ModuleBuilder(ports.moduleName());
    Wire live = m.reset().not();
    Register busy = m.register("busy", 1, 0);
    Register done = m.register("done", 1, 0);
    Register left = m.register("left", 32);
    Register sum = m.register("total", 64, 0);
    Wire start = m.input("start_valid", 1).and(busy.not());
    Wire leaves = m.input("done_ready", 1).and(done);
    Wire data = m.input("a_rdata", 64);
    Wire reads = busy.and(left.any());
    Wire next = left.sub(1);
    Wire arrives = reads;
    Wire address = next;
    Wire working = reads;
    for (int stage = 0; stage < latency; stage++) {
      Register valid = m.register("valid", 1, 0);
      Register delayed = m.register("address", 32);
      valid.next(arrives);
      delayed.next(address);
      arrives = valid;
      address = delayed;
      working = working.or(valid);
    }
    busy.next(start.or(busy.and(leaves.not())));
    done.next(busy.and(working.not()).and(leaves.not()));
    left.loadWhen(start.or(reads), start.mux(m.input("arg_n", 32), next));
    sum.loadWhen(arrives, sum.add(data));
    m.output("start_ready", busy.not().and(live));
    m.output("done_valid", done.and(live));
    m.output("result", sum);
    m.output("a_ren", reads.and(live));
    m.output("a_raddr", next);
    m.output("a_wen", arrives.and(live));
    m.output("a_waddr", address);
    m.output("a_wdata", data.add(1));
    return new ReverseSum(ports, m.build());
  }

  private static PortMap ports(String name) {
    var origin = new Signature.FromParameter(0);
    var memory = new Memory("a", Memory.Kind.OUTSIDE, 64, 0, new long[0], Location.NONE);
    var shape = new Shape(Shape.Form.POINTER, Type.I64, true, 8, 0);
    return PortMap.of(
        new Signature(
            name,
            List.of(new Signature.Scalar("n", Type.I32, true, Passing.VALUE, origin)),
            List.of(new Signature.Scalar(name, Type.I64, true, Passing.VALUE, origin)),
            List.of(new Signature.Array(memory, shape, true, true, origin))));
  }
}
