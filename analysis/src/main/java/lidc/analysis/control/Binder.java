package lidc.analysis.control;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lidc.analysis.place.Placer;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Opcode;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.handshake.UnitModel;

/**
 * Gives operations of one kind their operators. A loop needs as many as its uses in one interval
 * fill; loops may then have the same ones.
 */
final class Binder {
  /** How widely operators are shared. */
  enum Reach {
    /** One operator does all. */
    ONE,
    /** Each loop keeps its rate, and all loops use the same operators. */
    ACROSS_LOOPS,
    /** Each loop has its own, but the operations that seldom run have one together. */
    WITHIN_LOOPS,
    /** Only those share. */
    SELDOM
  }

  /** An operator of one level, or of all; {@code index} counts them. */
  private record Slot(int level, int index) {}

  private static final int ALL_LEVELS = -1;

  /** An operation is seldom if it runs in a smaller share of the cycles. */
  private static final double SELDOM = 0.01;

  /**
   * In LUTs: a bit's way through the multiplexer, and a unit's control by the kind of its level.
   */
  private static final double MUX_PER_BIT = 0.4;

  private static final double SEQUENTIAL_CONTROL = 6;
  private static final double ELASTIC_CONTROL = 24;
  private static final double ELASTIC_PER_BIT = 1.6;

  private final OperatorCosts costs;
  private final UnitModel model;
  private final Placer.Trial placed;
  private final Map<Scope, Double> visits;
  private final double cyclesOfACall;

  /** {@code placed} shares nothing yet. */
  Binder(Placer.Trial placed, Placer placer, OperatorCosts costs) {
    this.costs = costs;
    this.placed = placed;
    model = placer.model();
    cyclesOfACall = placed.cycles() / (double) placer.workload().calls();
    visits = placer.workload().visits(placed.circuit());
  }

  /**
   * The operations that are larger than their way to a shared operator, by kind; the largest kind
   * first.
   */
  List<List<Node>> kinds(Predicate<Node> mayShare) {
    var kinds = new LinkedHashMap<Computation, List<Node>>();
    for (Node node : placed.circuit().nodes()) {
      if (node.unit() instanceof Unit.Operator operator
          && isLarge(operator.computation().opcode())
          && mayShare.test(node)
          && saving(node) > 0) {
        kinds
            .computeIfAbsent(Unit.Shared.general(operator.computation()), kind -> new ArrayList<>())
            .add(node);
      }
    }
    return kinds.values().stream()
        .filter(nodes -> gain(nodes) > 0)
        .sorted(Comparator.comparingDouble(nodes -> -gain(nodes)))
        .toList();
  }

  static boolean isLarge(Opcode opcode) {
    return switch (opcode) {
      case MUL,
          SMULH,
          UMULH,
          SDIV,
          UDIV,
          SREM,
          UREM,
          FADD,
          FSUB,
          FMUL,
          FDIV,
          FSQRT,
          SITOF,
          UITOF,
          FTOSI,
          FTOUI,
          FCONVERT,
          SHL,
          LSHR,
          ASHR ->
          true;
      default -> false;
    };
  }

  /** The shared units for operations of one kind, by node number. */
  Map<Integer, Unit.Shared> bind(List<Node> nodes, Reach reach) {
    var pools = new LinkedHashMap<Slot, List<Node>>();
    var byLevel = new LinkedHashMap<Scope, List<Node>>();
    for (Node node : nodes) {
      boolean isSeldom =
          reach != Reach.ACROSS_LOOPS && visitsOf(node.scope()) < SELDOM * cyclesOfACall;
      if (reach == Reach.ONE || isSeldom) {
        pools.computeIfAbsent(new Slot(ALL_LEVELS, 0), slot -> new ArrayList<>()).add(node);
      } else if (reach != Reach.SELDOM) {
        byLevel.computeIfAbsent(node.scope().level(), level -> new ArrayList<>()).add(node);
      }
    }
    byLevel.forEach(
        (level, own) -> {
          double[] loads = new double[operatorsFor(level, own)];
          for (Node node :
              own.stream().sorted(Comparator.comparingDouble(each -> -weight(each))).toList()) {
            int index =
                IntStream.range(0, loads.length)
                    .boxed()
                    .min(Comparator.comparingDouble(i -> loads[i]))
                    .orElseThrow();
            loads[index] += weight(node);
            pools
                .computeIfAbsent(
                    new Slot(reach == Reach.ACROSS_LOOPS ? ALL_LEVELS : level.id(), index),
                    slot -> new ArrayList<>())
                .add(node);
          }
        });
    var units = new TreeMap<Integer, Unit.Shared>();
    pools.values().stream()
        .filter(pool -> gain(pool) > 0)
        .forEach(pool -> units.putAll(unitsOf(pool)));
    return units;
  }

  private int operatorsFor(Scope level, List<Node> nodes) {
    double uses = nodes.stream().mapToDouble(this::weight).sum();
    return (int) Math.max(1, Math.ceil(uses / intervalOf(level) - 1e-9));
  }

  private double intervalOf(Scope level) {
    return (double) requireNonNull(placed.plans().get(level)).interval();
  }

  /** The cycles of an operator that an operation takes in each iteration. */
  private double weight(Node node) {
    Scope scope = node.scope();
    return scope.control() == Control.STATIC || visitsOf(scope.level()) == 0
        ? 1
        : visitsOf(scope) / visitsOf(scope.level());
  }

  private Map<Integer, Unit.Shared> unitsOf(List<Node> pool) {
    int stages = Math.max(1, costs.stages(general(pool)));
    Function<Node, Unit.Shared> direct =
        node ->
            new Unit.Shared(computationOf(node), pool.get(0).id(), pool.size(), stages, false, 1);
    boolean registers =
        pool.stream()
            .anyMatch(
                node ->
                    node.scope().control() != Control.STATIC || !meetsPeriod(direct.apply(node)));
    return pool.stream()
        .collect(
            Collectors.toMap(
                Node::id,
                node ->
                    new Unit.Shared(
                        computationOf(node), pool.get(0).id(), pool.size(), stages, registers, 1)));
  }

  private boolean meetsPeriod(Unit.Shared unit) {
    int fromRegister =
        model.arcs(new Unit.Buffer(Long.SIZE, Unit.Cut.FORWARD, 1)).stream()
            .filter(arc -> arc.to().signal() == UnitModel.Signal.OUT_DATA)
            .mapToInt(UnitModel.Arc::delay)
            .max()
            .orElse(0);
    return model.arcs(unit).stream()
        .filter(arc -> arc.to().signal() == UnitModel.Signal.REGISTER)
        .allMatch(arc -> fromRegister + arc.delay() + 2 * model.gateDelay() <= model.period());
  }

  private double gain(List<Node> pool) {
    Computation general = general(pool);
    return pool.size() < 2
        ? 0
        : pool.stream().mapToDouble(this::saving).sum()
            - costs.area(general, Math.max(1, costs.stages(general)));
  }

  private double saving(Node node) {
    var operator = (Unit.Operator) node.unit();
    double mux = MUX_PER_BIT * operator.inputWidths().stream().mapToInt(Integer::intValue).sum();
    double control =
        switch (node.scope().control()) {
          case STATIC -> 0;
          case SEQUENTIAL -> SEQUENTIAL_CONTROL;
          case ELASTIC -> ELASTIC_CONTROL + ELASTIC_PER_BIT * node.output(0).width();
        };
    return costs.area(operator.computation(), operator.stages()) - mux - control;
  }

  private static Computation general(List<Node> pool) {
    return Unit.Shared.general(computationOf(pool.get(0)));
  }

  private static Computation computationOf(Node node) {
    return ((Unit.Operator) node.unit()).computation();
  }

  private double visitsOf(Scope scope) {
    return requireNonNull(visits.get(scope));
  }

  /** The part of a circuit's area that islands and sharing change, in LUTs. */
  static double area(Circuit circuit, OperatorCosts costs) {
    double area = 0;
    var pools = new HashSet<Integer>();
    for (Node node : circuit.nodes()) {
      Unit unit = node.unit();
      if (unit instanceof Unit.Shared shared) {
        area += MUX_PER_BIT * shared.inputWidths().stream().mapToInt(Integer::intValue).sum();
        area +=
            pools.add(shared.pool())
                ? costs.area(Unit.Shared.general(shared.computation()), shared.stages())
                : 0;
      }
      if (node.scope().control() == Control.ELASTIC) {
        boolean isWires = unit instanceof Unit.Source || unit instanceof Unit.Sink;
        area += isWires || unit instanceof Unit.Extern ? 0 : costs.area(unit);
      } else if (unit instanceof Unit.Operator operator) {
        area += costs.area(operator.computation(), operator.stages());
      }
    }
    return area;
  }
}
