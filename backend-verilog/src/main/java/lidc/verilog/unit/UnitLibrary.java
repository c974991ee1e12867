package lidc.verilog.unit;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.ExternalBlock;
import lidc.ir.cdfg.Memory;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import lidc.ir.handshake.UnitModel;
import lidc.ir.netlist.NetModule;
import lidc.ir.target.Primitive;
import lidc.ir.target.Target;
import lidc.ir.timing.GroupTiming;
import lidc.ir.timing.UnitTiming;
import lidc.verilog.arithmetic.Datapaths;

/** Builds each distinct unit of one circuit once, and reads its timing off that netlist. */
public final class UnitLibrary implements UnitModel {
  /** The part of the period that a load which shares its port leaves for its inputs' ready. */
  private static final double READY_SHARE = 0.35;

  private final Circuit circuit;
  private final Target target;
  private final int period;
  private final Datapaths datapaths;
  private final Map<Memory, Integer> loads = new HashMap<>();
  private final Map<Memory, Integer> stores = new HashMap<>();
  private final Set<Memory> strobed = new HashSet<>();
  private final Set<Memory> competing = new HashSet<>();
  private final Map<Integer, Integer> calls = new HashMap<>();
  private final Map<Unit.Shared, UnitTiming> poolTimings = new HashMap<>();
  private final Map<Unit, Schematic> schematics = new HashMap<>();
  private final Map<Unit.Operator, NetModule> built = new HashMap<>();
  private final Map<Unit, List<Arc>> arcs = new HashMap<>();

  public UnitLibrary(Circuit circuit, Target target, int period, Datapaths datapaths) {
    this.circuit = circuit;
    this.target = target;
    this.period = period;
    this.datapaths = datapaths;
    for (Node node : circuit.nodes()) {
      if (node.unit() instanceof Unit.Access access) {
        (access instanceof Unit.Load ? loads : stores).merge(access.memory(), 1, Integer::sum);
        if (access instanceof Unit.Store store && store.strobed()) {
          strobed.add(store.memory());
        }
        if (access instanceof Unit.Store store && store.competes()) {
          competing.add(store.memory());
        }
      } else if (node.unit() instanceof Unit.Call call) {
        calls.merge(call.function(), 1, Integer::sum);
      }
    }
  }

  /** The module of any unit but a source or a sink, which are only wires. */
  public Schematic schematic(Unit unit) {
    return schematics.computeIfAbsent(unit, this::build);
  }

  /** What joins the loads of a memory to its port; nothing if there are fewer than two. */
  public Optional<NetModule> readPort(Memory memory, int fixed) {
    int clients = loads.getOrDefault(memory, 0);
    return clients < 2
        ? Optional.empty()
        : Optional.of(MemoryPorts.readPort(clients, fixed, memory.addressWidth()));
  }

  /** What joins the stores of a memory to its port; nothing if there are fewer than two. */
  public Optional<NetModule> writePort(Memory memory, int fixed) {
    int clients = stores.getOrDefault(memory, 0);
    return clients < 2
        ? Optional.empty()
        : Optional.of(
            MemoryPorts.writePort(
                clients,
                fixed,
                memory.addressWidth(),
                memory.width(),
                strobed.contains(memory),
                competing.contains(memory)));
  }

  /** A hold whose value stays on its input. */
  public Schematic lastingHold(Unit.Hold unit) {
    return Steering.hold(unit, true);
  }

  public NetModule datapath(Computation computation, int stages) {
    return built.computeIfAbsent(
        new Unit.Operator(computation, stages, Unit.Intake.EVERY_CYCLE),
        unused -> datapaths.build(computation, stages));
  }

  /** The operator that a unit shares, whose first {@code fixed} clients are in static loops. */
  public NetModule pool(Unit.Shared unit, int fixed) {
    return SharedOperators.pool(
        unit, fixed, datapath(Unit.Shared.general(unit.computation()), unit.stages()));
  }

  public NetModule datapath(Unit.Folded unit) {
    return datapaths.folded().build(unit.computation(), unit.fold());
  }

  /** Whether a unit that asks for a port or an operator must wait for a grant. */
  public boolean isArbitrated(Unit unit) {
    return unit instanceof Unit.Load load
        ? loads.getOrDefault(load.memory(), 0) > 1 || load.memory().isStream()
        : !(unit instanceof Unit.Store store) || store.competes();
  }

  /** Whether the stores of a memory wait for a grant. */
  public boolean grantsWrites(Memory memory) {
    return competing.contains(memory);
  }

  /** What joins the calls of a shared function to its entry. */
  public NetModule callPort(int callers, List<Integer> arguments) {
    return Calls.port(callers, arguments);
  }

  @Override
  public int period() {
    return period;
  }

  @Override
  public int gateDelay() {
    return target.delay(Primitive.LOGIC, 1);
  }

  @Override
  public List<Arc> arcs(Unit unit) {
    return arcs.computeIfAbsent(
        unit, unused -> ChannelArcs.of(schematic(unit), target, surroundings(unit)));
  }

  private Schematic build(Unit unit) {
    if (unit instanceof Unit.Operator operator) {
      return Operators.operator(operator, datapath(operator.computation(), operator.stages()));
    } else if (unit instanceof Unit.Fork fork) {
      return Steering.fork(fork);
    } else if (unit instanceof Unit.Join join) {
      return Steering.join(join);
    } else if (unit instanceof Unit.Filter filter) {
      return Steering.filter(filter);
    } else if (unit instanceof Unit.Merge merge) {
      return Steering.merge(merge);
    } else if (unit instanceof Unit.Carry carry) {
      return Steering.carry(carry);
    } else if (unit instanceof Unit.Hold hold) {
      return Steering.hold(hold, false);
    } else if (unit instanceof Unit.Shared shared) {
      return SharedOperators.client(shared);
    } else if (unit instanceof Unit.Prime prime) {
      return Buffers.prime(prime);
    } else if (unit instanceof Unit.Window window) {
      return Buffers.window(window);
    } else if (unit instanceof Unit.Delay delay) {
      return Buffers.delay(delay);
    } else if (unit instanceof Unit.Buffer buffer) {
      return Buffers.buffer(buffer);
    } else if (unit instanceof Unit.Stall stall) {
      return Buffers.stall(stall);
    } else if (unit instanceof Unit.Load load) {
      return Accesses.load(load, isArbitrated(load));
    } else if (unit instanceof Unit.Store store) {
      return Accesses.store(store);
    } else if (unit instanceof Unit.Call call) {
      return Calls.call(call);
    } else if (unit instanceof Unit.Extern extern) {
      ExternalBlock block = circuit.blockOf(extern);
      return new Schematic(block.module(), block.inputChannels(), List.of(ExternalBlock.RESULT));
    } else if (unit instanceof Unit.Folded folded) {
      return FoldedOperators.operator(folded, datapath(folded));
    } else if (unit instanceof Unit.Island island) {
      return IslandShell.of(island, this::datapath);
    } else if (unit instanceof Unit.Entry entry) {
      return entry.overlaps() ? Calls.overlappingEntry(entry) : Calls.entry(entry);
    } else if (unit instanceof Unit.State state) {
      return Buffers.state(state);
    }
    return Calls.exit((Unit.Exit) unit);
  }

  /** For each port that is no channel: when an input arrives, or how early an output is needed. */
  private ToIntFunction<String> surroundings(Unit unit) {
    // An exit leaves its callers this much, and an entry's ready has settled by then.
    int handOver =
        target.register().overhead() + target.delay(Primitive.MUX, Long.SIZE) + 2 * gateDelay();
    if (unit instanceof Unit.Call call) {
      int toEntry =
          new GroupTiming(
                  callPort(calls.getOrDefault(call.function(), 1), call.arguments()), target)
              .slowest("", "");
      return port ->
          switch (port) {
            case Calls.DONE_VALID, Calls.RETURNED -> period - handOver;
            case Calls.START_READY -> handOver;
            default -> toEntry + target.register().setup() + 2 * gateDelay();
          };
    }
    if (unit instanceof Unit.Shared shared) {
      return surroundings(shared);
    }
    if (!(unit instanceof Unit.Access access)) {
      boolean mayBeShared = !calls.isEmpty() && unit instanceof Unit.Exit;
      return port ->
          mayBeShared && !port.equals(Calls.DONE_READY)
              ? handOver
              : target.register().overhead() + 2 * gateDelay();
    }
    boolean reads = access instanceof Unit.Load;
    Optional<GroupTiming> shared =
        (reads ? readPort(access.memory(), 0) : writePort(access.memory(), 0))
            .map(port -> new GroupTiming(port, target));
    // A read picks its lane by a mux, or an AND-OR tree; a write decodes its lane into strobes.
    int laneBits = access.memory().laneBits();
    int width = access.memory().width();
    int laneMux =
        laneBits <= 1
            ? laneBits * target.delay(Primitive.MUX, width)
            : (1 + laneBits) * target.delay(Primitive.LOGIC, width);
    int laneDecoder =
        reads || laneBits == 0 ? 0 : target.delay(Primitive.REDUCE, laneBits) + 2 * gateDelay();
    int setup = target.ram().setup() + gateDelay() + laneDecoder;
    int toGrant = shared.map(port -> port.slowest(Accesses.ENABLE, Accesses.GRANT)).orElse(0);
    int beforeGrant =
        access.memory().isStream()
                || ((reads || competing.contains(access.memory())) && shared.isPresent())
            ? toGrant + (int) (period * READY_SHARE)
            : 0;
    int enable =
        Math.max(
            beforeGrant, setup + shared.map(port -> port.slowest(Accesses.ENABLE, "")).orElse(0));
    return name ->
        switch (name) {
          case Accesses.ENABLE -> enable;
          case Accesses.GRANT -> period - enable + toGrant;
          default ->
              reads && name.equals(Accesses.WORD)
                  ? target.ram().clockToOut() + laneMux
                  : setup + shared.map(port -> port.slowest(name, "")).orElse(0);
        };
  }

  /**
   * Only the units of static loops have no register before their operator, and they need no grant.
   */
  private ToIntFunction<String> surroundings(Unit.Shared unit) {
    UnitTiming pool =
        poolTimings.computeIfAbsent(
            new Unit.Shared(
                Unit.Shared.general(unit.computation()),
                0,
                unit.clients(),
                unit.stages(),
                unit.registersOperands(),
                1),
            general ->
                UnitTiming.of(
                    pool(general, general.registersOperands() ? 0 : general.clients()), target));
    ToIntFunction<String> toState =
        port ->
            pool.toState().entrySet().stream()
                .filter(input -> input.getKey().startsWith(port))
                .mapToInt(Map.Entry::getValue)
                .max()
                .orElse(0);
    int toGrant = slowest(pool, Accesses.ENABLE, Accesses.GRANT);
    int enable =
        Math.max(
            toState.applyAsInt(Accesses.ENABLE),
            unit.registersOperands() ? toGrant + (int) (period * READY_SHARE) : 0);
    return name ->
        switch (name) {
          case Accesses.ENABLE -> enable;
          case Accesses.GRANT -> unit.registersOperands() ? period - enable + toGrant : 0;
          case Accesses.WORD -> pool.fromState().getOrDefault(Accesses.WORD, 0);
          default -> toState.applyAsInt(name);
        };
  }

  /** The longest path between ports whose names start as given. */
  private static int slowest(UnitTiming timing, String from, String to) {
    return timing.through().entrySet().stream()
        .filter(input -> input.getKey().startsWith(from))
        .flatMap(input -> input.getValue().entrySet().stream())
        .filter(output -> output.getKey().startsWith(to))
        .mapToInt(Map.Entry::getValue)
        .max()
        .orElse(0);
  }
}
