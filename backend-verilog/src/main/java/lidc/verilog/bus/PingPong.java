package lidc.verilog.bus;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import lidc.ir.bus.BusArray;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import org.jspecify.annotations.Nullable;

/**
 * Passes an array through two slots, even chunks through one and odd chunks through the other. Once
 * the function is well into a chunk, the other slot moves on to the next. An access to a chunk that
 * is not there pauses the function until it is, so the order of accesses decides only the speed.
 */
final class PingPong {
  private static final List<String> HALVES = List.of("_ping", "_pong");

  /**
   * One port of the function.
   *
   * @param now the access to make in this cycle: a new one, or one that had to wait
   * @param last the latest access; it is enabled while it waits
   * @param served whether that was made in the last cycle
   */
  private record Port(Access now, Access last, Register waits, Register served) {}

  final List<Slot> slots = new ArrayList<>();

  /** Whether the function must pause in the next cycle. */
  final Wire misses;

  /** By lane; none if the array is not read. */
  final List<Wire> readData;

  private final ModuleBuilder m;
  private final BusArray array;
  private final Call call;
  private final int offsetWidth;

  PingPong(
      ModuleBuilder m,
      BusArray array,
      Wire base,
      Call call,
      List<Access> reads,
      List<Access> writes,
      boolean loads,
      @Nullable Sweep sweep) {
    this.m = m;
    this.array = array;
    this.call = call;
    offsetWidth = Wiring.widthOf(array.chunk() - 1L);
    List<Port> reading = reads.stream().map(access -> port("_read", access)).toList();
    List<Port> writing = writes.stream().map(access -> port("_write", access)).toList();
    List<Port> ports = Stream.concat(reading.stream(), writing.stream()).toList();
    var halves = new ArrayList<List<Wire>>();
    for (int half = 0; half < HALVES.size(); half++) {
      String name = array.name() + HALVES.get(half);
      var slot =
          new Slot(m, name, array, base, m.constant(1, half), goal(name, half, ports), loads);
      slots.add(slot);
      halves.add(
          new LocalMemory(m, name, array, slot, hits(reading, half), hits(writing, half), sweep)
              .readData.get(0));
    }
    var missing = new ArrayList<Wire>();
    for (Port port : ports) {
      Wire hits = hit(port, 0).or(hit(port, 1));
      Wire miss = port.now().enable().and(hits.not());
      port.served().next(hits);
      port.waits().next(miss);
      missing.add(miss);
    }
    misses = m.anyOf(missing);
    readData = reading.isEmpty() ? List.of() : answer(reading.get(0), halves);
  }

  /** An access past the array's end has no chunk, and is dropped. */
  private Port port(String kind, Access access) {
    String name = array.name() + kind;
    Register waits = m.register(name + "_waits", 1, 0);
    Access last = access.withRegisters(m, name + "_last", call.running, waits);
    Wire isInside = access.address().ule(access.address().constant(array.memory().depth() - 1));
    Access now = access.when(access.enable().and(isInside)).orElse(call.running, last);
    return new Port(
        now.when(now.enable().and(call.computing)),
        last,
        waits,
        m.register(name + "_served", 1, 0));
  }

  /** A waiting access decides the goal; else the last port does, which writes if any does. */
  private Slot.Goal goal(String name, int half, List<Port> ports) {
    Port leader = ports.get(ports.size() - 1);
    Wire address = leader.last().address();
    Wire chunk = address.high(address.width() - offsetWidth);
    Wire offset = address.low(offsetWidth);
    Wire changes =
        leader.served().and(chunk.bit(0).ne(half)).and(offset.constant(array.margin()).ule(offset));
    Wire exists = chunk.ne((array.memory().depth() - 1) / array.chunk());
    Wire next = tagOf(address).add(1L - half);
    for (int i = ports.size() - 1; i >= 0; i--) {
      Access waiting = ports.get(i).last();
      Wire needs = waiting.enable().and(waiting.address().bit(offsetWidth).eq(half));
      changes = changes.or(needs);
      exists = exists.or(needs);
      next = needs.mux(tagOf(waiting.address()), next);
    }
    Register wanted = m.register(name + "_wanted", 1, 0);
    Register goal = m.register(name + "_goal", next.width());
    wanted.next(call.open.mux(changes.mux(exists, wanted), call.begins));
    goal.loadWhen(call.begins.or(changes), call.begins.mux(goal.constant(0), next));
    return new Slot.Goal(wanted, goal);
  }

  private Wire tagOf(Wire address) {
    return address.high(address.width() - offsetWidth - 1);
  }

  private Wire hit(Port port, int half) {
    Slot slot = slots.get(half);
    Wire address = port.now().address();
    return m.allOf(
        List.of(
            port.now().enable(),
            slot.valid,
            address.bit(offsetWidth).eq(half),
            tagOf(address).eq(slot.tag)));
  }

  private List<Access> hits(List<Port> ports, int half) {
    return ports.stream().map(port -> port.now().when(hit(port, half))).toList();
  }

  /** A store reads the same RAM, perhaps before a paused function has taken its word. */
  private List<Wire> answer(Port read, List<List<Wire>> halves) {
    List<Wire> lanes =
        Wiring.either(read.last().address().bit(offsetWidth), halves.get(1), halves.get(0));
    return !array.whole().written()
        ? lanes
        : lanes.stream()
            .map(
                lane ->
                    read.served()
                        .mux(lane, Wiring.delayed(m, array.name() + "_kept", read.served(), lane)))
            .toList();
  }
}
