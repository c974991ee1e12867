package lidc.sim.bus;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import lidc.ir.bus.AxiMap;
import lidc.ir.bus.BusArray;
import lidc.ir.bus.BusChannel;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.port.DeadlockReport;
import lidc.sim.port.RunSettings;

/**
 * Plays the processor and the memory around an AXI interface. For each call it puts the arrays at
 * new addresses, writes the registers, starts the function, and waits for the interrupt.
 */
public final class AxiRunner extends BusRunner {
  private static final int PAGE_BYTES = 4096;
  private static final long ALL_BYTES = 0xf;
  private static final long WORD_MASK = 0xffff_ffffL;

  private final AxiMap map;
  private final Sender writeAddress;
  private final Sender writeData;
  private final Sender readAddress;
  private final Optional<AxiMemory> slave;
  private final StreamEnds streams;
  private boolean awaitsWrite;
  private boolean awaitsRead;
  private long answer;
  private long writtenIn;

  public AxiRunner(
      FlatNetlist netlist, AxiMap map, RunSettings settings, DeadlockReport deadlockReport) {
    super(netlist, map, settings, deadlockReport);
    this.map = map;
    AxiMap.Port control = map.control();
    Receiver.on(wires, control.writeResponse(), this::takeResponse);
    Receiver.on(wires, control.readData(), this::takeAnswer);
    writeAddress = Sender.on(wires, control.writeAddress());
    writeData = Sender.on(wires, control.writeData());
    readAddress = Sender.on(wires, control.readAddress());
    streams = new StreamEnds(wires, map.plan().kernel());
    slave = map.master().map(port -> new AxiMemory(wires, port, map.plan().options().beatBytes()));
  }

  /** Writes the bytes of a control register that {@code strobes} names. */
  public void write(int offset, long value, long strobes) {
    resetOnce();
    writeAddress.send(offset);
    writeData.send(() -> writtenIn = wires.cycle(), value, strobes);
    awaitsWrite = true;
    await(() -> !awaitsWrite);
  }

  public void write(int offset, long value) {
    write(offset, value, ALL_BYTES);
    wires.log("set", offset, value);
  }

  /** Reads a control register. */
  public long read(int offset) {
    resetOnce();
    readAddress.send(offset);
    awaitsRead = true;
    await(() -> !awaitsRead);
    wires.log("get", offset, answer);
    return answer;
  }

  private void takeResponse(ToLongFunction<String> fields) {
    checkAnswer(
        map.control().writeResponse(),
        awaitsWrite && writeAddress.waiting() + writeData.waiting() == 0,
        fields);
    awaitsWrite = false;
  }

  private void takeAnswer(ToLongFunction<String> fields) {
    checkAnswer(map.control().readData(), awaitsRead && readAddress.waiting() == 0, fields);
    answer = fields.applyAsLong("data");
    awaitsRead = false;
  }

  private void checkAnswer(BusChannel channel, boolean isAsked, ToLongFunction<String> fields) {
    wires.require(
        isAsked, () -> channel.valid().name() + " is high, but there is nothing to answer");
    wires.require(
        fields.applyAsLong("resp") == 0, () -> channel.field("resp").name() + " is not OKAY");
  }

  /** The cycles last from the write that starts the call to the interrupt, with all stalls. */
  @Override
  Outcome run(long[] inputs, long[][] arrays) {
    var memory = new SystemMemory(map.plan(), arrays);
    expect(AxiMap.CONTROL, 1L << AxiMap.IDLE, "before a call");
    write(AxiMap.GLOBAL_INTERRUPT_ENABLE, 1);
    write(AxiMap.INTERRUPT_ENABLE, 1);
    passArguments(inputs, memory);
    memory.log(wires, "before");
    wires.require(!isInterrupted(), () -> AxiMap.INTERRUPT.name() + " is high before a call");
    slave.ifPresent(each -> each.hold(memory));
    streams.open(arrays);
    write(AxiMap.CONTROL, 1L << AxiMap.START);
    long started = writtenIn;
    await(this::isInterrupted);
    long cycles = wires.cycle() - started + 1;
    requireFinished(AxiMap.INTERRUPT);
    slave.ifPresent(each -> each.hold(null));
    streams.close();
    wires.log("done");
    memory.log(wires, "after");
    memory.copyBack();
    expect(
        AxiMap.CONTROL,
        1L << AxiMap.DONE | 1L << AxiMap.IDLE | 1L << AxiMap.READY | 1L << AxiMap.INTERRUPTING,
        "after the interrupt");
    write(AxiMap.INTERRUPT_STATUS, 1);
    long error = read(map.errorOffset());
    if (error != 0) {
      throw new CheckFailedException(
          Diagnostic.error(Location.NONE, "the circuit reports the bus error " + Wires.hex(error)));
    }
    return new Outcome(results(), cycles, wires.simulator.takePrinted());
  }

  private boolean isInterrupted() {
    return wires.peek(AxiMap.INTERRUPT) != 0;
  }

  private void expect(int offset, long wanted, String when) {
    long value = read(offset);
    wires.require(
        value == wanted,
        () ->
            "the register at "
                + Wires.hex(offset)
                + " is "
                + Wires.hex(value)
                + " "
                + when
                + ", not "
                + Wires.hex(wanted));
  }

  /** The arrays start a little below a multiple of 4 GB, with gaps of up to a page. */
  private void passArguments(long[] inputs, SystemMemory memory) {
    long free =
        (wires.random.nextLong(1, 1L << 30) << Integer.SIZE) - wires.random.nextInt(2 * PAGE_BYTES);
    for (AxiMap.Field field : map.fields()) {
      if (field instanceof AxiMap.AddressField address && address.array().isUsed()) {
        BusArray array = address.array();
        long base = (free + array.pieceBytes() - 1) & -array.pieceBytes();
        memory.place(array, base);
        write(field, new long[] {base}, 0);
        free =
            base
                + array.bytes()
                + (wires.random.nextBoolean() ? 0 : wires.random.nextInt(PAGE_BYTES));
      } else if (field instanceof AxiMap.ValueField value && value.isInput()) {
        write(field, inputs, value.value().first());
      }
    }
  }

  private void write(AxiMap.Field field, long[] words, int first) {
    for (int i = 0; i < field.words(); i++) {
      write(
          field.offset() + i * AxiMap.WORD_BYTES,
          (words[first + i / 2] >>> (i % 2 * Integer.SIZE)) & WORD_MASK);
    }
  }

  /** The status comes last, and is read first: unless it is 0, the others mean nothing. */
  private List<Long> results() {
    long[] words = new long[map.plan().kernel().results().size()];
    List<AxiMap.Field> fields = map.fields();
    for (int i = fields.size() - 1; i >= 0; i--) {
      if (fields.get(i) instanceof AxiMap.ValueField field && !field.isInput()) {
        int first = field.value().first();
        for (int word = 0; word < field.words(); word++) {
          words[first + word / 2] |=
              read(field.offset() + word * AxiMap.WORD_BYTES) << (word % 2 * Integer.SIZE);
        }
        if (field.value().isStatus() && words[first] != 0) {
          break;
        }
      }
    }
    return Arrays.stream(words).boxed().toList();
  }

  @Override
  Optional<String> unfinished() {
    return awaitsRead || awaitsWrite
        ? Optional.of("an access to a control register has no answer")
        : slave.flatMap(AxiMemory::unfinished);
  }
}
