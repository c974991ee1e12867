package lidc.verilog.bus;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import lidc.ir.bus.BusArray;
import lidc.ir.bus.BusPlan;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.ArrayPins;
import lidc.ir.ports.Pin;
import org.jspecify.annotations.Nullable;

/**
 * Serves the function's memory ports from local memories. Of the read latency that the function
 * allows, the first cycle is the RAM's, the second registers its data, the third the accesses.
 */
final class LocalArrays {
  private static final int LATENCY_WITH_REGISTERED_ACCESSES = 3;

  private final ModuleBuilder m;
  private final InstancePorts kernel;
  private final Call call;
  private final int latency;
  private final List<List<Slot>> slots = new ArrayList<>();
  private final List<Wire> conditionsToStart = new ArrayList<>();
  private final List<Wire> misses = new ArrayList<>();

  /**
   * Builds them.
   *
   * @param bases where each array starts in the system's memory
   * @param hasStrobes whether the bus can leave out bytes. If not, an array that is partly written
   *     is loaded first.
   */
  LocalArrays(
      ModuleBuilder m,
      BusPlan plan,
      InstancePorts kernel,
      Call call,
      int latency,
      Function<BusArray, Wire> bases,
      boolean hasStrobes) {
    this.m = m;
    this.kernel = kernel;
    this.call = call;
    this.latency = latency;
    long marks =
        plan.usedArrays().stream()
            .filter(array -> hasStrobes && array.isPartlyWritten())
            .mapToLong(array -> array.partition().bankDepth())
            .max()
            .orElse(0);
    Sweep sweep = marks == 0 ? null : Sweep.over(m, marks);
    if (sweep != null) {
      conditionsToStart.add(sweep.isActive().not());
    }
    for (BusArray array : plan.usedArrays()) {
      boolean loads = array.whole().read() || (array.isPartlyWritten() && !hasStrobes);
      connect(array, bases.apply(array), loads, array.isPartlyWritten() ? sweep : null);
    }
    call.loaded.drive(m.allOf(conditionsToStart));
    call.stored.drive(m.allOf(slots().map(slot -> slot.isIdle).toList()));
    if (misses.isEmpty()) {
      call.running.drive(m.bit(true));
    } else {
      Register running = m.register("kernel_runs", 1, 1);
      running.next(m.anyOf(misses).not());
      call.running.drive(running);
    }
  }

  List<Job> loads() {
    return slots().flatMap(slot -> slot.load.stream()).toList();
  }

  List<Job> stores() {
    return slots().flatMap(slot -> slot.store.stream()).toList();
  }

  /** The first slot of every array comes first, since the function needs those first. */
  private Stream<Slot> slots() {
    return Stream.concat(
        slots.stream().map(each -> each.get(0)),
        slots.stream().flatMap(each -> each.stream().skip(1)));
  }

  private void connect(BusArray array, Wire base, boolean loads, @Nullable Sweep sweep) {
    List<Access> reads = accesses(array, ArrayPins::read, "_read");
    List<Access> writes = accesses(array, ArrayPins::write, "_write");
    List<List<Wire>> answers;
    if (array.isPingPong()) {
      var halves = new PingPong(m, array, base, call, reads, writes, loads, sweep);
      slots.add(halves.slots);
      misses.add(halves.misses);
      answers = List.of(halves.readData);
    } else {
      Wire none = m.constant(0, 0);
      var slot =
          new Slot(m, array.name(), array, base, none, new Slot.Goal(call.open, none), loads);
      slots.add(List.of(slot));
      conditionsToStart.add(slot.valid);
      answers =
          new LocalMemory(
                  m, array.name(), array, slot, whileRunning(reads), whileRunning(writes), sweep)
              .readData;
    }
    for (int bank = 0; bank < reads.size(); bank++) {
      List<Pin> lanes = array.banks().get(bank).read().orElseThrow().data();
      for (int lane = 0; lane < lanes.size(); lane++) {
        Wire word = answers.get(bank).get(lane);
        for (int spent = registersAccesses() ? 2 : 1; spent < latency; spent++) {
          word = Wiring.delayed(m, array.name() + "_answer", call.running, word);
        }
        kernel.connect(lanes.get(lane).name(), word);
      }
    }
  }

  private boolean registersAccesses() {
    return latency >= LATENCY_WITH_REGISTERED_ACCESSES;
  }

  private List<Access> accesses(
      BusArray array, Function<ArrayPins, Optional<ArrayPins.Access>> port, String kind) {
    var accesses = new ArrayList<Access>();
    for (ArrayPins bank : array.banks()) {
      port.apply(bank)
          .map(pins -> Access.of(pins, kernel))
          .map(
              access ->
                  registersAccesses()
                      ? access.delayed(m, bank.memory().name() + kind, call.running)
                      : access)
          .ifPresent(accesses::add);
    }
    return accesses;
  }

  private List<Access> whileRunning(List<Access> accesses) {
    return accesses.stream()
        .map(access -> access.when(access.enable().and(call.running).and(call.computing)))
        .toList();
  }
}
