package lidc.verilog.top;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import lidc.ir.cdfg.Memory;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.PrintCell;
import lidc.ir.netlist.Ram;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.ArrayPins;
import lidc.verilog.unit.Accesses;
import lidc.verilog.unit.MemoryPorts;
import lidc.verilog.unit.UnitLibrary;

/** Connects loads and stores to their memories: ports, RAMs, registers or the console. */
final class Memories {
  /** What the loads, or the stores, of one memory ask of its port. */
  private record Request(Wire enable, Wire address, Wire word, Wire strobes) {}

  private final ModuleBuilder m;
  private final PortWires ports;
  private final UnitLibrary library;
  private final Set<Client> strobed = new HashSet<>();
  private final Set<Client> scheduled = new HashSet<>();
  private final Map<Memory, Integer> readLatencies = new HashMap<>();

  Memories(ModuleBuilder m, PortWires ports, UnitLibrary library) {
    this.m = m;
    this.ports = ports;
    this.library = library;
  }

  void connect(List<Memory> memories, Map<Node, Client> instances) {
    var loads = new HashMap<Memory, List<Client>>();
    var stores = new HashMap<Memory, List<Client>>();
    instances.forEach(
        (node, instance) -> {
          if (node.unit() instanceof Unit.Access access) {
            (access instanceof Unit.Load ? loads : stores)
                .computeIfAbsent(access.memory(), memory -> new ArrayList<>())
                .add(instance);
          }
          if (node.scope().control() == Control.STATIC) {
            scheduled.add(instance);
          }
          if (node.unit() instanceof Unit.Load load) {
            readLatencies.put(load.memory(), load.readLatency());
          } else if (node.unit() instanceof Unit.Store store && store.strobed()) {
            strobed.add(instance);
          }
        });
    for (Memory memory : memories) {
      connect(
          memory, loads.getOrDefault(memory, List.of()), stores.getOrDefault(memory, List.of()));
    }
  }

  private void connect(Memory memory, List<Client> loads, List<Client> stores) {
    if (memory.kind() != Memory.Kind.OUTSIDE && loads.isEmpty() && stores.isEmpty()) {
      return;
    }
    Request read = request(memory, loads, false);
    Request write = request(memory, stores, true);
    Wire word =
        switch (memory.kind()) {
          case OUTSIDE -> outside(memory, read, write);
          case INSIDE -> ram(memory, read, write);
          case REGISTER -> register(memory, write);
          case CONSOLE -> console(memory, write);
        };
    loads.forEach(load -> load.connect(Accesses.WORD, word));
  }

  private Request request(Memory memory, List<Client> clients, boolean writes) {
    if (clients.isEmpty()) {
      return new Request(
          m.bit(false),
          m.constant(memory.addressWidth(), 0),
          m.constant(memory.width(), 0),
          allBytes(memory));
    }
    int fixed = (int) clients.stream().filter(scheduled::contains).count();
    Client port =
        (writes ? library.writePort(memory, fixed) : library.readPort(memory, fixed))
            .map(
                module ->
                    share(
                        Client.of(
                            m.instance(
                                memory.name() + (writes ? "_write_port" : "_read_port"), module)),
                        clients,
                        writes,
                        !writes || library.grantsWrites(memory)))
            .orElse(clients.get(0));
    boolean hasStrobes = clients.stream().anyMatch(strobed::contains);
    for (int k = 0; hasStrobes && clients.size() > 1 && k < clients.size(); k++) {
      Client client = clients.get(k);
      port.connect(
          MemoryPorts.client(Accesses.STROBES, k),
          strobed.contains(client) ? client.output(Accesses.STROBES) : allBytes(memory));
    }
    return new Request(
        port.output(Accesses.ENABLE),
        port.output(Accesses.ADDRESS),
        writes ? port.output(Accesses.WORD) : m.constant(0, 0),
        hasStrobes ? port.output(Accesses.STROBES) : allBytes(memory));
  }

  private Wire allBytes(Memory memory) {
    return m.constant(memory.strobeWidth(), -1);
  }

  private static Client share(Client port, List<Client> clients, boolean writes, boolean grants) {
    for (int k = 0; k < clients.size(); k++) {
      Client client = clients.get(k);
      port.connect(MemoryPorts.client(Accesses.ENABLE, k), client.output(Accesses.ENABLE));
      port.connect(MemoryPorts.client(Accesses.ADDRESS, k), client.output(Accesses.ADDRESS));
      if (writes) {
        port.connect(MemoryPorts.client(Accesses.WORD, k), client.output(Accesses.WORD));
      }
      if (grants) {
        client.connect(Accesses.GRANT, port.output(MemoryPorts.client(Accesses.GRANT, k)));
      }
    }
    return port;
  }

  private Wire outside(Memory memory, Request read, Request write) {
    ArrayPins pins = ports.array(memory);
    pins.write().ifPresent(port -> writeOutside(memory, port, write));
    return pins.read()
        .map(port -> readOutside(memory, port, read))
        .orElse(m.constant(memory.width(), 0));
  }

  /** Offers the word to every lane, and lets the strobes choose. */
  private void writeOutside(Memory memory, ArrayPins.Access port, Request write) {
    drive(port, write);
    port.data().forEach(pin -> ports.drive(pin, write.word()));
    for (int lane = 0; lane < port.strobes().size(); lane++) {
      Wire chosen =
          memory.lanes() == 1 ? m.bit(true) : write.address().low(memory.laneBits()).eq(lane);
      ports.drive(
          port.strobes().get(lane), write.strobes().and(chosen.replicate(memory.strobeWidth())));
    }
  }

  private Wire readOutside(Memory memory, ArrayPins.Access port, Request read) {
    drive(port, read);
    List<Wire> lanes = port.data().stream().map(ports::input).toList();
    if (lanes.size() == 1) {
      return lanes.get(0);
    }
    Wire lane = read.address().low(memory.laneBits());
    for (int i = 0; i < readLatencies.getOrDefault(memory, 0); i++) {
      Register inFlight = m.register(memory.name() + "_read_lane" + i, lane.width());
      inFlight.next(lane);
      lane = inFlight;
    }
    return MemoryPorts.oneOf(
        m, LongStream.range(0, lanes.size()).mapToObj(lane::eq).toList(), lanes);
  }

  private void drive(ArrayPins.Access port, Request request) {
    ports.driveControl(port.enable(), request.enable());
    ports.drive(port.address(), request.address().high(port.address().width()));
  }

  // Reset keeps a RAM's contents, and before the first reset a store's control holds anything.
  private Wire ram(Memory memory, Request read, Request write) {
    RamPorts ram =
        m.ram(memory.name(), memory.width(), 1 << memory.addressWidth(), memory.initialWords());
    if (!write.enable().isConstant()) {
      ram.write(write.enable().and(m.reset().not()), write.address(), write.word());
      ram.hint(Ram.Hint.NO_COLLISIONS);
    }
    return ram.readRegistered(read.enable(), read.address());
  }

  private Wire console(Memory memory, Request write) {
    InstancePorts cell =
        m.instance("console", PrintCell.module(memory.formats(), memory.addressWidth()));
    cell.connect(PrintCell.ENABLE, write.enable().and(m.reset().not()));
    cell.connect(PrintCell.INDEX, write.address());
    cell.connect(PrintCell.WORD, write.word());
    return m.constant(memory.width(), 0);
  }

  // A store that follows a load takes effect only after the cycle in which the word is due.
  private Wire register(Memory memory, Request write) {
    Register word =
        m.register(memory.name(), memory.width(), Arrays.copyOf(memory.initialWords(), 1)[0]);
    word.loadWhen(write.enable(), write.word());
    return word;
  }
}
