package lidc.verilog.bus;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.bus.AxiMap;
import lidc.ir.bus.BusArray;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.Pin;

/** A function's control registers, and its arrays behind an AXI4 master. */
final class AxiShell {
  private final ModuleBuilder m;
  private final AxiMap map;
  private final BusPins pins;
  private final InstancePorts kernel;
  private final Call call;
  private final AxiLiteSlave slave;
  private final Map<BusArray, Wire> bases = new HashMap<>();
  private final List<Wire> misalignments = new ArrayList<>();

  AxiShell(ModuleBuilder m, AxiMap map, BusPins pins, InstancePorts kernel, Call call) {
    this.m = m;
    this.map = map;
    this.pins = pins;
    this.kernel = kernel;
    this.call = call;
    slave = new AxiLiteSlave(m, pins, map.control());
  }

  void build(int latency) {
    control();
    for (AxiMap.Field field : map.fields()) {
      if (field instanceof AxiMap.AddressField address) {
        address(address);
      } else if (field instanceof AxiMap.ValueField value) {
        if (value.isInput()) {
          argument(value);
        } else {
          result(value);
        }
      }
    }
    var arrays =
        new LocalArrays(
            m, map.plan(), kernel, call, latency, array -> requireNonNull(bases.get(array)), true);
    map.master().ifPresent(port -> master(port, arrays));
    map.plan().kernel().streams().forEach(stream -> stream.pins().forEach(this::passThrough));
    call.delivered.drive(m.bit(true));
    slave.finish();
  }

  private void passThrough(Pin pin) {
    if (pin.isInput()) {
      kernel.connect(pin.name(), pins.input(pin));
    } else {
      pins.drive(pin, kernel.output(pin.name()));
    }
  }

  private void control() {
    Register start = m.register("ap_start", 1, 0);
    Wire restarts = slave.register("auto_restart", AxiMap.CONTROL, AxiMap.AUTO_RESTART, 1);
    Wiring.flag(start, slave.sets(AxiMap.CONTROL, AxiMap.START), call.ends.and(restarts.not()));
    call.go.drive(start);
    Wire done = untilRead("ap_done", AxiMap.CONTROL);
    slave.show(AxiMap.CONTROL, AxiMap.START, start);
    slave.show(AxiMap.CONTROL, AxiMap.DONE, done);
    slave.show(AxiMap.CONTROL, AxiMap.IDLE, call.idle.and(start.not()));
    slave.show(AxiMap.CONTROL, AxiMap.READY, done);
    slave.show(AxiMap.CONTROL, AxiMap.AUTO_RESTART, restarts);

    Wire allowed = slave.register("global_interrupt_enable", AxiMap.GLOBAL_INTERRUPT_ENABLE, 0, 1);
    Wire enabled = slave.register("interrupt_enable", AxiMap.INTERRUPT_ENABLE, 0, 2);
    Register raised = m.register("interrupt_status", 2, 0);
    Register interrupting = m.register("interrupting", 1, 0);
    Wire toggled =
        slave.sets(AxiMap.INTERRUPT_STATUS, 1).concat(slave.sets(AxiMap.INTERRUPT_STATUS, 0));
    raised.next(raised.xor(toggled).or(enabled.and(call.ends.replicate(2))));
    interrupting.next(allowed.and(raised.any()));
    slave.show(AxiMap.GLOBAL_INTERRUPT_ENABLE, 0, allowed);
    slave.show(AxiMap.INTERRUPT_ENABLE, 0, enabled);
    slave.show(AxiMap.INTERRUPT_STATUS, 0, raised);
    slave.show(AxiMap.CONTROL, AxiMap.INTERRUPTING, interrupting);
    pins.driveControl(AxiMap.INTERRUPT, interrupting);
  }

  /** A flag that the end of a call sets, and a read of its word clears. */
  private Wire untilRead(String name, int offset) {
    Register flag = m.register(name, 1, 0);
    Wiring.flag(flag, call.ends, slave.isRead(offset));
    return flag;
  }

  /** The registers of a field that software writes, as wires of up to 64 bits. */
  private List<Wire> written(AxiMap.Field field) {
    var words = new ArrayList<Wire>();
    for (int first = 0; first < field.width(); first += Long.SIZE) {
      var bytes = new ArrayList<Wire>();
      for (int low = first; low < Math.min(first + Long.SIZE, field.width()); low += Byte.SIZE) {
        bytes.add(
            slave.register(
                field.name() + "_byte_" + low / Byte.SIZE,
                field.offset() + low / Integer.SIZE * AxiMap.WORD_BYTES,
                low % Integer.SIZE,
                Math.min(Byte.SIZE, field.width() - low)));
      }
      words.add(Wiring.joined(bytes).named(field.name()));
    }
    show(field, words);
    return words;
  }

  private void show(AxiMap.Field field, List<Wire> words) {
    List<Wire> parts = Wiring.cut(words, Integer.SIZE);
    for (int i = 0; i < parts.size(); i++) {
      slave.show(field.offset() + i * AxiMap.WORD_BYTES, 0, parts.get(i));
    }
  }

  private void argument(AxiMap.ValueField field) {
    List<Wire> words = written(field);
    for (int i = 0; i < words.size(); i++) {
      kernel.connect(field.value().pins().get(i).name(), words.get(i));
    }
  }

  private void address(AxiMap.AddressField field) {
    Wire address = written(field).get(0);
    if (field.array().isUsed()) {
      int low = Wiring.widthOf(field.array().pieceBytes() - 1L);
      bases.put(field.array(), address.high(Long.SIZE - low).concat(m.constant(low, 0)));
      misalignments.add(address.low(low).ne(0));
    }
  }

  private void result(AxiMap.ValueField field) {
    var words = new ArrayList<Wire>();
    for (Pin pin : field.value().pins()) {
      Register word = m.register(field.name(), pin.width(), 0);
      word.loadWhen(call.ends, kernel.output(pin.name()));
      words.add(word);
    }
    show(field, words);
    if (field.value().isReference()) {
      slave.show(field.end(), 0, untilRead(field.name() + "_ap_vld", field.end()));
    }
  }

  /** An error lasts until software starts another call, and no byte is written after it. */
  private void master(AxiMap.Port port, LocalArrays arrays) {
    var master = new AxiMaster(m, pins, port, map.plan().options().beatBytes());
    ForwardWire failed = m.wire("bus_failed", 1);
    failed.drive(
        m.anyOf(
            List.of(
                error("read_failed", AxiMap.READ_FAILED, master.read(arrays.loads())),
                error(
                    "write_failed",
                    AxiMap.WRITE_FAILED,
                    master.write(arrays.stores(), failed.not())),
                error("misaligned", AxiMap.MISALIGNED, call.begins.and(m.anyOf(misalignments))))));
  }

  private Wire error(String name, int bit, Wire happens) {
    Register flag = m.register(name, 1, 0);
    Wiring.flag(flag, happens, call.idle.and(slave.sets(AxiMap.CONTROL, AxiMap.START)));
    slave.show(map.errorOffset(), bit, flag);
    return flag;
  }
}
