package lidc.verilog.arithmetic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Opcode;
import lidc.ir.handshake.Fold;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.Wire;
import lidc.ir.target.Target;
import lidc.ir.timing.CriticalPath;
import lidc.ir.timing.UnitTiming;
import lidc.verilog.integer.BoundedLogic;
import lidc.verilog.integer.LaidOutRows;

/**
 * Builds the slower, smaller datapaths of products, quotients and roots.
 *
 * <p>Such a datapath reads its operand ports only in a cycle in which {@link #START} is high, and
 * starts are at least an interval apart. After its latency, {@link #DONE} is high for a cycle and
 * {@link Datapaths#RESULT} has the result, which stays until the next one. Only cycles in which
 * {@link #ENABLE} is high count; in the others nothing changes.
 */
public final class FoldedDatapaths {
  public static final String START = "start";
  public static final String ENABLE = "enable";
  public static final String DONE = "done";

  /** More rows in a cycle are never built. */
  private static final int MOST_ROWS = 16;

  /** The logic around the rows, and the rings that they are in. */
  private record Parts(NetModule logic, Rings rings) {}

  private final Datapaths datapaths;
  private final Target target;
  private final int period;
  private final Map<Computation, List<Fold>> known = new HashMap<>();

  FoldedDatapaths(Datapaths datapaths, Target target, int period) {
    this.datapaths = datapaths;
    this.target = target;
    this.period = period;
  }

  /** Whether operations of this kind have rows, if they are wide enough. */
  public static boolean applies(Computation operation) {
    return switch (operation.opcode()) {
      case MUL, SMULH, UMULH, SDIV, UDIV, SREM, UREM, FMUL, FDIV, FSQRT -> true;
      default -> false;
    };
  }

  /**
   * The folds that meet the period, from the shortest interval to the longest: for about 2, 4, 8
   * cycles and so on, and with a single ring of as many rows as fit a cycle, or of one. A fold with
   * a short interval need not be smaller than the pipeline.
   */
  public List<Fold> folds(Computation operation) {
    return applies(operation) ? known.computeIfAbsent(operation, this::find) : List.of();
  }

  public NetModule build(Computation operation, Fold fold) {
    return fold.interval() == 1 ? pipelined(operation, fold.latency()) : inRings(operation, fold);
  }

  private NetModule pipelined(Computation operation, int latency) {
    NetModule logic = laidOut(operation);
    var m = new ModuleBuilder(logic.name(), logic.description() + ", with latency " + latency);
    InstancePorts stages = m.instance("stages", datapaths.pipeliner().cut(logic, latency));
    logic.inputs().forEach(port -> stages.connect(port.name(), m.input(port.name(), port.width())));
    Wire start = m.input(START, 1);
    Wire enable = m.input(ENABLE, 1);
    List<Wire> started = Pulses.delayed(m, start, enable, latency);
    for (int stage = 0; stage < latency; stage++) {
      stages.connect(Pipeliner.enable(stage), started.get(stage).and(enable));
    }
    m.output(Datapaths.RESULT, stages.output(Datapaths.RESULT));
    m.output(DONE, started.get(latency));
    return m.build();
  }

  /** The rows that rings would have, each in logic of its own. */
  private NetModule laidOut(Computation operation) {
    var m =
        new ModuleBuilder(
            operation.moduleName() + "_i1", Datapaths.RESULT + " = " + operation.formula());
    return datapaths.logic(m, operation, new LaidOutRows(datapaths.boundedLogic(m)));
  }

  private NetModule inRings(Computation operation, Fold fold) {
    Parts parts = parts(operation, fold.rows(), fold.interval());
    int count = parts.rings.count();
    Pipeliner.Around around = around(parts);
    var m =
        new ModuleBuilder(
            parts.logic.name(),
            "%s, with latency %d and interval %d"
                .formatted(parts.logic.description(), fold.latency(), fold.interval()));
    InstancePorts stages = m.instance("stages", around.build());
    InstancePorts rings = m.instance("rings", parts.rings.module());
    for (Port port : parts.logic.inputs()) {
      boolean inner = port.name().startsWith(Rings.FROM_RINGS);
      stages.connect(
          port.name(), inner ? rings.output(port.name()) : m.input(port.name(), port.width()));
    }
    parts.logic.outputs().stream()
        .map(Port::name)
        .filter(port -> port.startsWith(Rings.TO_RINGS))
        .forEach(port -> rings.connect(port, stages.output(port)));
    Wire start = m.input(START, 1);
    Wire enable = m.input(ENABLE, 1);
    List<Wire> started = Pulses.delayed(m, start, enable, fold.latency());
    rings.connect(ENABLE, enable);
    for (int stage = 0; stage < around.stages(); stage++) {
      int ring = stage - around.entry();
      Wire loads = enable;
      if (ring >= 0 && ring <= count) {
        Wire tick = started.get(around.entry() + ring * fold.interval());
        rings.connect(Rings.tick(ring), tick);
        loads = tick.and(enable);
      }
      stages.connect(Pipeliner.enable(stage), loads);
    }
    m.output(Datapaths.RESULT, stages.output(Datapaths.RESULT));
    m.output(DONE, started.get(fold.latency()));
    return m.build();
  }

  private List<Fold> find(Computation operation) {
    int needed = parts(operation, 1, Long.SIZE).rings.needed();
    IntPredicate fits =
        rows -> meetsPeriod(parts(operation, rows, Math.max(2, ceil(needed, rows))));
    if (needed < 2 || !fits.test(1)) {
      return List.of();
    }
    int most = 1;
    while (most < Math.min(MOST_ROWS, ceil(needed, 2)) && fits.test(most + 1)) {
      most++;
    }
    var copies = new TreeSet<>(List.of(1, most));
    for (int interval = 2; interval < needed; interval *= 2) {
      copies.add(ceil(needed, interval));
    }
    List<Fold> folds = new ArrayList<>();
    // Only the float divider has other rows than these at full rate: quicker and larger ones.
    if (operation.opcode() == Opcode.FDIV) {
      folds.add(new Fold(most, 1, datapaths.pipeliner().stagesOfWholeRows(laidOut(operation))));
    }
    for (int all : copies.descendingSet()) {
      quickest(operation, needed, all, most)
          .filter(fold -> !folds.contains(fold))
          .ifPresent(folds::add);
    }
    return folds;
  }

  /**
   * About {@code all} rows of logic, in as few rings of at most {@code most} as meet the period.
   */
  private Optional<Fold> quickest(Computation operation, int needed, int all, int most) {
    for (int limit = Math.min(all, most); limit > 0; limit--) {
      int count = ceil(all, limit);
      int rows = ceil(all, count);
      int interval = Math.max(2, ceil(needed, rows * count));
      Parts parts = parts(operation, rows, interval);
      if (meetsPeriod(parts)) {
        int latency = around(parts).stages() + parts.rings.count() * (interval - 1);
        return Optional.of(new Fold(rows, interval, latency));
      }
    }
    return Optional.empty();
  }

  private Pipeliner.Around around(Parts parts) {
    int entering =
        UnitTiming.of(parts.rings.module(), target).toState().entrySet().stream()
            .filter(input -> input.getKey().startsWith(Rings.TO_RINGS))
            .mapToInt(input -> input.getValue() - target.register().setup())
            .max()
            .orElse(0);
    return datapaths.pipeliner().around(parts.logic, parts.rings.count(), entering);
  }

  private boolean meetsPeriod(Parts parts) {
    return CriticalPath.of(parts.rings.module(), target, port -> target.register().clockToOut())
            .delay()
        <= period;
  }

  private Parts parts(Computation operation, int rows, int interval) {
    String name = "%s_r%d_i%d".formatted(operation.moduleName(), rows, interval);
    var m = new ModuleBuilder(name, Datapaths.RESULT + " = " + operation.formula());
    var rings =
        new Rings(
            m,
            name + "_rings",
            inner -> new BoundedLogic(inner, target, Integer.MAX_VALUE),
            rows,
            interval);
    return new Parts(datapaths.logic(m, operation, rings), rings);
  }

  private static int ceil(int whole, int size) {
    return (whole + size - 1) / size;
  }
}
