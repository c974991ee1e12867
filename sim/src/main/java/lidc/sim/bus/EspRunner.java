package lidc.sim.bus;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import lidc.ir.bus.BusPlan;
import lidc.ir.bus.BusValue;
import lidc.ir.bus.EspMap;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.ports.Pin;
import lidc.sim.port.DeadlockReport;
import lidc.sim.port.RunSettings;
import org.jspecify.annotations.Nullable;

/**
 * Plays the socket of an ESP accelerator, which serves one transaction at a time. The configuration
 * is noise except during {@code conf_done}.
 */
public final class EspRunner extends BusRunner {
  private final EspMap map;
  private final boolean resets;
  private final int beatBytes;
  private final Sender readData;
  private final List<Receiver> receivers;
  private final List<Pin> registers;
  private long @Nullable [] configuration;
  private boolean isNoise;
  private @Nullable SystemMemory contents;
  private long writeAddress;
  private long beatsToWrite;
  private long debug;

  /** If it {@code resets}, it does so after each call, as clearing the interrupt does. */
  public EspRunner(
      FlatNetlist netlist,
      EspMap map,
      RunSettings settings,
      DeadlockReport deadlockReport,
      boolean resets) {
    super(netlist, map, settings, deadlockReport);
    this.map = map;
    this.resets = resets;
    beatBytes = map.plan().options().beatBytes();
    registers = map.plan().inputs().stream().map(EspMap::register).toList();
    readData = Sender.on(wires, map.readData());
    receivers =
        List.of(
            Receiver.on(wires, map.writeData(), this::takeBeat),
            Receiver.on(wires, map.readControl(), this::isFree, this::read),
            Receiver.on(wires, map.writeControl(), this::isFree, this::beginWrite));
  }

  /** The cycles last from {@code conf_done} to {@code acc_done}, with all stalls. */
  @Override
  Outcome run(long[] inputs, long[][] arrays) {
    BusPlan plan = map.plan();
    var memory = new SystemMemory(plan, arrays);
    plan.usedArrays().forEach(array -> memory.place(array, map.placeOf(array).offset()));
    var areas = new LinkedHashMap<BusValue, SystemMemory.Area>();
    plan.results()
        .forEach(result -> areas.put(result, memory.place(result, map.placeOf(result).offset())));
    while (wires.stalls()) {
      edge();
    }
    memory.log(wires, "before");
    wires.log("configure", inputs);
    long started = wires.cycle();
    configuration = inputs;
    edge();
    configuration = null;
    contents = memory;
    await(() -> contents == null);
    long cycles = wires.cycle() - started;
    memory.log(wires, "after");
    memory.copyBack();
    do {
      edge();
    } while (wires.stalls());
    if (resets) {
      reset();
    }
    var outputs = new ArrayList<Long>();
    for (BusValue output : plan.outputs()) {
      for (int i = 0; i < output.pins().size(); i++) {
        int bytes = Math.min(Long.BYTES, output.bytes() - i * Long.BYTES);
        outputs.add(
            output.isStatus()
                ? debug
                : requireNonNull(areas.get(output)).word(i * Long.BYTES, bytes));
      }
    }
    return new Outcome(outputs, cycles, wires.simulator.takePrinted());
  }

  @Override
  void drive() {
    long[] values = configuration;
    wires.poke(EspMap.CONF_DONE, values == null ? 0 : 1);
    for (int i = 0; i < registers.size() && (values != null || !isNoise); i++) {
      wires.poke(registers.get(i), values == null ? wires.random.nextLong() : values[i]);
    }
    isNoise = values == null;
  }

  @Override
  void observe() {
    if (contents == null) {
      requireLow(EspMap.ACC_DONE);
      receivers.forEach(receiver -> requireLow(receiver.control()));
    } else if (wires.peek(EspMap.ACC_DONE) != 0) {
      requireFinished(EspMap.ACC_DONE);
      receivers.forEach(receiver -> requireLow(receiver.control()));
      debug = wires.peek(EspMap.DEBUG);
      wires.log("done", debug);
      contents = null;
    }
    Pin writes = receivers.get(0).control();
    wires.require(
        beatsToWrite > 0 || wires.peek(writes) == 0,
        () -> writes.name() + " is high, but no write has beats left");
  }

  private void requireLow(Pin pin) {
    wires.require(wires.peek(pin) == 0, () -> pin.name() + " is high between calls");
  }

  private boolean isFree() {
    return beatsToWrite == 0 && readData.waiting() == 0;
  }

  @Override
  Optional<String> unfinished() {
    return isFree()
        ? Optional.empty()
        : Optional.of(
            "a "
                + (beatsToWrite > 0 ? "write" : "read")
                + " has moved "
                + (beatsToWrite + readData.waiting())
                + " beats fewer than its length");
  }

  /** Checks a request, and gives its first byte's address. */
  private long request(String kind, ToLongFunction<String> fields) {
    long index = fields.applyAsLong("data_index");
    long length = fields.applyAsLong("data_length");
    long size = fields.applyAsLong("data_size");
    wires.log(kind, index, length, size);
    String which = "the " + kind + " of " + length + " beats at index " + index;
    wires.require(isFree(), () -> which + " comes together with a read");
    wires.require(length > 0, () -> which + " is empty");
    Optional<SystemMemory.Area> found = requireNonNull(contents).under(index * beatBytes, length);
    wires.require(found.isPresent(), () -> which + " lies within no array");
    SystemMemory.Area area = found.orElseThrow();
    wires.require(
        1L << size == area.tokenBytes,
        () ->
            which
                + " has the size code "
                + size
                + ", but the tokens of '"
                + area.name
                + "' have "
                + area.tokenBytes
                + " bytes");
    wires.require(
        area.isWritable || kind.equals("read"),
        () -> which + " goes to '" + area.name + "', which the function does not write");
    return index * beatBytes;
  }

  private void read(ToLongFunction<String> fields) {
    long address = request("read", fields);
    for (long i = 0; i < fields.applyAsLong("data_length"); i++) {
      long beat = requireNonNull(contents).readBeat(address + i * beatBytes);
      readData.send(() -> wires.log("read-beat", beat), beat);
    }
  }

  private void beginWrite(ToLongFunction<String> fields) {
    writeAddress = request("write", fields);
    beatsToWrite = fields.applyAsLong("data_length");
  }

  /** What follows an array in its last beat is padding, and is dropped. */
  private void takeBeat(ToLongFunction<String> fields) {
    long beat = fields.applyAsLong("data");
    wires.log("write-beat", beat);
    for (int i = 0; i < beatBytes; i++) {
      requireNonNull(contents).write(writeAddress++, beat >>> (i * Byte.SIZE));
    }
    beatsToWrite--;
  }
}
