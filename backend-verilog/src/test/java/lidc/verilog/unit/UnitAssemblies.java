package lidc.verilog.unit;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.ExternalBlock;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.source.Location;
import lidc.verilog.core.Core;
import lidc.verilog.external.CallUnit;
import lidc.verilog.proof.Assembly;
import lidc.verilog.proof.Proof;
import lidc.verilog.proof.SmallCores;
import lidc.verilog.proof.Specification;

/** Proofs of the units that have ports besides channels, each with what those ports lead to. */
final class UnitAssemblies {
  private static final Memory MEMORY =
      new Memory("a", Memory.Kind.OUTSIDE, 1, 2, new long[0], Location.NONE);
  private static final Memory BYTES =
      new Memory("b", Memory.Kind.OUTSIDE, 8, 2, new long[0], Location.NONE);
  private static final Computation NOT =
      Computation.of(Opcode.XOR, Type.I1, Type.I1, Type.I1).withConstant(1, 1);
  private static final List<Integer> BIT = List.of(1);

  private final UnitLibrary library;
  private final List<Unit> units = new ArrayList<>();

  UnitAssemblies(UnitLibrary library) {
    this.library = library;
  }

  /** The units in the proofs so far. */
  List<Unit> units() {
    return units;
  }

  List<Proof> proofs() {
    var proofs =
        new ArrayList<>(
            List.of(
                load(1, 1),
                load(1, 2),
                load(2, 1),
                load(1, 3),
                sharedLoads(2, 1),
                sharedLoads(3, 1),
                store(false),
                store(true),
                competingStores(2),
                competingStores(3),
                readAfterWrite(),
                pool(2, 1, false, 1),
                pool(1, 2, true, 3),
                pool(2, 2, true, 1),
                function(false),
                function(true),
                calls()));
    SmallCores.all().forEach(core -> proofs.add(extern(core)));
    return proofs;
  }

  private Proof load(int latency, int slots) {
    var whole = new Assembly();
    InstancePorts load = add(whole, new Unit.Load(MEMORY, latency, slots, false));
    whole.input(load, "address", 1);
    whole.input(load, "after", 0);
    whole.output(load, "word");
    whole.output(load, "done");
    load.connect(Accesses.WORD, invertedAddress(whole.m, load, latency));
    return new Proof(
        "load of latency %d with %d slots".formatted(latency, slots),
        whole.build(),
        Specification.function(2, in -> new long[] {in[0] ^ 1, 0}));
  }

  private Proof sharedLoads(int clients, int slots) {
    var whole = new Assembly();
    InstancePorts port = whole.add(MemoryPorts.readPort(clients, 0, 1));
    Wire word = invertedAddress(whole.m, port, 1);
    for (int k = 0; k < clients; k++) {
      InstancePorts load = whole.add(Accesses.load(new Unit.Load(MEMORY, 1, slots, false), true));
      whole.input(load, "address", 1);
      whole.source(load, "after", 0, 0);
      whole.output(load, "word");
      whole.sink(load, "done");
      serve(port, k, load.connect(Accesses.WORD, word), Accesses.ADDRESS);
    }
    return new Proof(
        clients + " loads on a port", whole.build(), Specification.lanes(clients, bit -> bit ^ 1));
  }

  /** A memory whose answer is unknown in every cycle but the one in which it is due. */
  private static Wire invertedAddress(ModuleBuilder m, InstancePorts port, int latency) {
    Wire word =
        port.output(Accesses.ENABLE)
            .mux(port.output(Accesses.ADDRESS).not(), Assembly.unknown(m, 1));
    for (int i = 0; i < latency; i++) {
      Register stage = m.register("word", 1);
      stage.next(word);
      word = stage;
    }
    return word;
  }

  /** The write is an output, with the address above the word or, if there is one, the strobe. */
  private Proof store(boolean strobed) {
    var whole = new Assembly();
    InstancePorts store = add(whole, new Unit.Store(strobed ? BYTES : MEMORY, strobed, false));
    whole.input(store, "address", 1);
    whole.input(store, strobed ? "strobes" : "word", 1);
    whole.input(store, "after", 0);
    if (strobed) {
      whole.source(store, "word", BYTES.width(), 0);
    }
    Wire data = store.output(strobed ? Accesses.STROBES : Accesses.WORD);
    whole.event(store.output(Accesses.ENABLE), store.output(Accesses.ADDRESS).concat(data));
    whole.output(store, "done");
    return new Proof(
        strobed ? "strobed store" : "store",
        whole.build(),
        Specification.function(3, in -> new long[] {2 * in[0] + in[1], 0}));
  }

  /** Store k writes to address k, and the writes to that address are output k. */
  private Proof competingStores(int clients) {
    var whole = new Assembly();
    var memory = new Memory("a", Memory.Kind.OUTSIDE, 1, 4, new long[0], Location.NONE);
    InstancePorts port = whole.add(MemoryPorts.writePort(clients, 0, 2, 1, false, true));
    for (int k = 0; k < clients; k++) {
      InstancePorts store = add(whole, new Unit.Store(memory, false, true));
      whole.source(store, "address", 2, k);
      whole.input(store, "word", 1);
      whole.source(store, "after", 0, 0);
      whole.sink(store, "done");
      serve(port, k, store, Accesses.ADDRESS, Accesses.WORD);
      whole.event(
          port.output(Accesses.ENABLE).and(port.output(Accesses.ADDRESS).eq(k)),
          port.output(Accesses.WORD));
    }
    return new Proof(
        clients + " stores on a port", whole.build(), Specification.lanes(clients, bit -> bit));
  }

  /** One order token goes round a store and a load, which must then read each word just once. */
  private Proof readAfterWrite() {
    var whole = new Assembly();
    InstancePorts store = add(whole, new Unit.Store(MEMORY, false, false));
    InstancePorts load = add(whole, new Unit.Load(MEMORY, 1, 2, false));
    takeTurns(whole, store, load, "done");
    whole.source(store, "address", 1, 1);
    whole.source(load, "address", 1, 1);
    whole.input(store, "word", 1);
    whole.output(load, "word");
    RamPorts ram = whole.m.ram("words", 1, 2);
    ram.write(
        store.output(Accesses.ENABLE), store.output(Accesses.ADDRESS), store.output(Accesses.WORD));
    load.connect(
        Accesses.WORD,
        ram.readRegistered(load.output(Accesses.ENABLE), load.output(Accesses.ADDRESS)));
    return new Proof("a read after each write", whole.build(), Specification.queue(List.of()));
  }

  private Proof pool(int clients, int stages, boolean registersOperands, int slots) {
    var whole = new Assembly();
    var unit = new Unit.Shared(NOT, 0, clients, stages, registersOperands, slots);
    InstancePorts pool = whole.add(library.pool(unit, 0));
    for (int k = 0; k < clients; k++) {
      InstancePorts client = add(whole, unit).connect(Accesses.WORD, pool.output(Accesses.WORD));
      whole.input(client, "in0", 1);
      whole.output(client, "out");
      serve(pool, k, client, SharedOperators.operand(0), SharedOperators.operand(1));
    }
    return new Proof(unit.toString(), whole.build(), Specification.lanes(clients, bit -> bit ^ 1));
  }

  private static void serve(InstancePorts port, int k, InstancePorts client, String... words) {
    port.connect(MemoryPorts.client(Accesses.ENABLE, k), client.output(Accesses.ENABLE));
    for (String word : words) {
      port.connect(MemoryPorts.client(word, k), client.output(word));
    }
    client.connect(Accesses.GRANT, port.output(MemoryPorts.client(Accesses.GRANT, k)));
  }

  /** The body is outside, so that it may take any time and the caller may see all its channels. */
  private Proof function(boolean overlaps) {
    var whole = new Assembly();
    InstancePorts entry = add(whole, new Unit.Entry(BIT, overlaps));
    InstancePorts exit = add(whole, new Unit.Exit(BIT));
    whole.input(entry, "start", Calls.value(0), 1);
    whole.input(exit, "result0", 1);
    whole.output(entry, "argument0");
    whole.output(exit, "done", Calls.value(0));
    whole.join(entry, "trigger", exit, "finished");
    if (!overlaps) {
      entry.connect(Calls.ENDED, exit.output(Calls.ENDED));
    }
    Specification running =
        tokens -> {
          if (tokens.memory() > 0 && tokens.has(1)) {
            tokens.remember(tokens.memory() - 1);
            tokens.give(1, tokens.take(1));
          } else if (tokens.memory() < (overlaps ? 2 : 1) && tokens.has(0)) {
            tokens.remember(tokens.memory() + 1);
            tokens.give(0, tokens.take(0));
          } else {
            return false;
          }
          return true;
        };
    return new Proof("entry and exit, overlap " + overlaps, whole.build(), running);
  }

  /** Two calls take turns at a function that returns its argument, after a buffer. */
  private Proof calls() {
    var whole = new Assembly();
    InstancePorts entry = add(whole, new Unit.Entry(BIT, false));
    InstancePorts body = add(whole, new Unit.Buffer(1, Unit.Cut.BOTH, 1));
    InstancePorts exit = add(whole, new Unit.Exit(BIT));
    InstancePorts port = whole.add(library.callPort(2, BIT));
    whole.join(entry, "trigger", exit, "finished");
    whole.join(entry, "argument0", body, "in");
    whole.join(body, "out", exit, "result0");
    exit.connect(Calls.DONE_READY, whole.m.bit(true));
    entry.connect(Calls.ENDED, exit.output(Calls.ENDED));
    List<InstancePorts> calls =
        Stream.generate(() -> add(whole, new Unit.Call(1, BIT, 1))).limit(2).toList();
    takeTurns(whole, calls.get(0), calls.get(1), "token");
    for (String name : List.of(Calls.START_VALID, Calls.value(0))) {
      entry.connect(name, port.output(name));
      port.connect(MemoryPorts.client(name, 0), calls.get(0).output(name))
          .connect(MemoryPorts.client(name, 1), calls.get(1).output(name));
    }
    for (InstancePorts call : calls) {
      whole.input(call, "argument0", 1);
      whole.output(call, "result");
      call.connect(Calls.START_READY, entry.output(Calls.START_READY))
          .connect(Calls.DONE_VALID, exit.output(Calls.DONE_VALID))
          .connect(Calls.RETURNED, exit.output(Calls.value(0)));
    }
    Specification inTurn =
        tokens -> {
          int turn = (int) tokens.memory();
          boolean fires = tokens.has(turn);
          if (fires) {
            tokens.give(turn, tokens.take(turn));
            tokens.remember(1L - turn);
          }
          return fires;
        };
    return new Proof("two calls of a function", whole.build(), inTurn);
  }

  private void takeTurns(Assembly whole, InstancePorts first, InstancePorts second, String token) {
    InstancePorts credit = add(whole, new Unit.Delay(0, 1));
    whole.join(credit, "out", first, "after");
    whole.join(first, token, second, "after");
    whole.join(second, token, credit, "in");
  }

  private Proof extern(Core core) {
    var call = new CallUnit(SmallCores.BLOCK, core, BIT, 1);
    ExternalBlock.Timing timing = call.timing();
    units.add(
        new Unit.Extern(
            "block",
            BIT,
            1,
            timing.latency(),
            timing.interval(),
            timing.slots(),
            timing.isExact()));
    boolean isPrimed = core instanceof Core.Stallable stallable && stallable.primed();
    Specification firing =
        tokens -> {
          boolean fires = tokens.has(0) && tokens.has(1);
          if (fires) {
            tokens.take(0);
            long before = tokens.memory();
            long result = SmallCores.fire(core, tokens, tokens.take(1));
            tokens.give(0, isPrimed ? before : result);
          }
          return fires;
        };
    List<String> inputs = List.of(ExternalBlock.TRIGGER, ExternalBlock.argument(0));
    return new Proof(
        "call of " + core,
        new Schematic(call.module(), inputs, List.of(ExternalBlock.RESULT)),
        firing);
  }

  private InstancePorts add(Assembly whole, Unit unit) {
    units.add(unit);
    return whole.add(library.schematic(unit));
  }
}
