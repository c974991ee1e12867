package lidc.analysis.fold;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import lidc.analysis.choice.Workload;
import lidc.analysis.control.ControlSearch;
import lidc.analysis.fold.Candidate.Option;
import lidc.analysis.place.Allocation;
import lidc.analysis.place.Placer;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.handshake.Variants;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.target.Area;
import lidc.ir.target.Latencies;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Wishes;

/**
 * Gives each operator its smallest variant that does not slow the circuit. A variant is tried if
 * its visits times its interval fit in the time that its loop takes anyway, after Styles and Luk,
 * "Exploiting Program Branch Probabilities in Hardware Compilation". Its longer latency may cost
 * cycles as well, so a prediction of the placed circuit has the last word.
 */
public final class FoldOperators {
  public static final String NAME = "fold-operators";

  /**
   * The share of the predicted cycles that the folds of each round may add; for size, they double.
   */
  private static final double MOST_LOSS = 0.008;

  private static final double MOST_LOSS_FOR_BLOCKS = 0.002;

  private static final double MOST_LOSS_FOR_SIZE = 1;

  /** Most designs leave DSP blocks over, so one is worth few LUTs, unless it would mostly idle. */
  private static final double LUTS_FOR_A_BLOCK = 12;

  private static final double LUTS_FOR_AN_IDLE_BLOCK = 100;
  private static final double RARE = 0.25;

  /** A variant must save this share of its operator, since areas are estimates. */
  private static final double LEAST_SAVING = 0.1;

  /** The work on trials, in nodes placed; what is untried by then stays as it is. */
  private static final long MOST_WORK = 60_000;

  /**
   * What the user wants.
   *
   * @param fixed operators of these families stay as they are
   */
  public record Goal(boolean forSize, Latencies fixed, Wishes wishes, Function top) {}

  private final Placer placer;
  private final Allocation allocation;
  private final boolean forBlocks;
  private final Variants variants;
  private final Goal goal;
  private final Circuit circuit;
  private final Map<Scope, Double> visits;
  private final Set<Scope> guessedArms = new HashSet<>();
  private SortedMap<Integer, Unit.Folded> chosen = new TreeMap<>();
  private double limit;
  private double buffers;
  private long work;

  private FoldOperators(
      Placer placer, Allocation allocation, boolean forBlocks, Variants variants, Goal goal) {
    this.allocation = allocation;
    this.forBlocks = forBlocks;
    this.placer = placer;
    this.variants = variants;
    this.goal = goal;
    circuit = placer.unbuffered().get();
    visits = placer.workload().visits(circuit);
    for (Workload.Decision decision : placer.workload().decisions()) {
      if (!goal.forSize() && !decision.isLoop() && decision.basis() == Workload.Basis.ASSUMED) {
        guessedArms.addAll(circuit.scopes().subList(decision.scope(), decision.scope() + 2));
      }
    }
  }

  /** The first round, which saves LUTs. It gives the same placer for circuits with those folds. */
  public static Placer forLuts(
      Placer placer, Variants variants, Goal goal, Diagnostics diagnostics) {
    var search = new FoldOperators(placer, Allocation.PLAIN, false, variants, goal);
    search.choose(diagnostics);
    return with(placer, search.chosen);
  }

  /**
   * The second round, which spends LUTs on saving the DSP blocks of rare arms. It takes what
   * sharing has left, and leaves each loop its control.
   */
  public static ControlSearch.Result forBlocks(
      Placer elastic,
      ControlSearch.Result control,
      Variants variants,
      Goal goal,
      Diagnostics diagnostics) {
    if (goal.forSize()) {
      return control;
    }
    var placer = elastic.of(() -> control.plan().applyTo(elastic.unbuffered().get()).orElseThrow());
    var search = new FoldOperators(placer, control.allocation(), true, variants, goal);
    search.choose(diagnostics);
    return new ControlSearch.Result(
        control.plan().sharing(search.chosen), control.allocation(), control.losses());
  }

  private void choose(Diagnostics diagnostics) {
    List<Candidate> open = new ArrayList<>();
    for (List<Node> nodes : equalOperators()) {
      Wishes.Wish wish = wishOf(nodes.get(0).scope().level());
      Candidate candidate = candidate(nodes, wish);
      if (!candidate.options().isEmpty() && wish.isForced()) {
        nodes.forEach(node -> chosen.put(node.id(), candidate.unit()));
        goal.wishes().grant(wish);
      } else if (!candidate.options().isEmpty()) {
        open.add(candidate);
      }
    }
    if (!open.isEmpty()) {
      Placer.Trial plain = with(placer, chosen).place(allocation);
      double loss =
          goal.forSize() ? MOST_LOSS_FOR_SIZE : forBlocks ? MOST_LOSS_FOR_BLOCKS : MOST_LOSS;
      limit = plain.cycles() * (1 + loss);
      buffers = buffers(plain);
      open.replaceAll(candidate -> withinRate(candidate, plain, loss * plain.cycles()));
    }
    while (!open.isEmpty()) {
      List<Candidate> cheapestFirst =
          open.stream()
              .filter(candidate -> !candidate.options().isEmpty())
              .sorted(Comparator.comparingDouble(Candidate::price))
              .toList();
      open = refusedOf(cheapestFirst).stream().map(Candidate::withoutFirst).toList();
    }
    chosen.forEach((node, unit) -> diagnostics.report(remark(node, unit)));
  }

  private Collection<List<Node>> equalOperators() {
    Map<List<Object>, List<Node>> groups = new LinkedHashMap<>();
    for (Node node : circuit.nodes()) {
      if (node.unit() instanceof Unit.Operator operator
          && variants.mayFold(operator.computation())
          && (!forBlocks || (share(node) <= RARE && variants.area(operator).dsps() > 1))) {
        groups.computeIfAbsent(List.of(node.scope(), operator), key -> new ArrayList<>()).add(node);
      }
    }
    return groups.values();
  }

  private Candidate candidate(List<Node> nodes, Wishes.Wish wish) {
    Node node = nodes.get(0);
    var operator = (Unit.Operator) node.unit();
    boolean isFixed =
        goal.fixed().of(operator.computation().opcode(), operator.computation().from()).isPresent();
    if (isFixed) {
      goal.wishes().refuse(wish, "--latency fixes the operator at line " + node.location().line());
    }
    List<Option> options = isFixed || wish.isForbidden() ? List.of() : options(operator, wish);
    return new Candidate(nodes, requireNonNull(visits.get(node.scope())), options);
  }

  private List<Option> options(Unit.Operator operator, Wishes.Wish wish) {
    double block =
        wish.isForced() ? Integer.MAX_VALUE : forBlocks ? LUTS_FOR_AN_IDLE_BLOCK : LUTS_FOR_A_BLOCK;
    double whole = size(operator, block);
    long longest = wish.number("ii") > 0 ? wish.number("ii") : Long.MAX_VALUE;
    return variants.of(operator.computation()).stream()
        .filter(unit -> unit.pace() <= longest)
        .map(unit -> new Option(unit, whole - size(unit, block)))
        .filter(option -> option.saving() > (wish.isForced() ? 0 : LEAST_SAVING * whole))
        .sorted(Comparator.comparingDouble(Option::saving).reversed())
        .toList();
  }

  private double size(Unit unit, double block) {
    Area area = variants.area(unit);
    return (double) area.luts() + block * (double) area.dsps();
  }

  /** The nearest pragma around a level. */
  private Wishes.Wish wishOf(Scope level) {
    for (Scope at = level; at.kind() == Scope.Kind.LOOP; at = at.parent().level()) {
      LoopSource source = at.source();
      if (source != null && goal.wishes().of(Mechanism.FOLD, source).pragma() != null) {
        return goal.wishes().of(Mechanism.FOLD, source);
      }
    }
    return goal.wishes().of(Mechanism.FOLD, goal.top());
  }

  /** The part of its loop's iterations in which a node runs; all, as far as nothing is known. */
  private double share(Node node) {
    double share = 1;
    for (Scope arm = node.scope();
        arm.kind() == Scope.Kind.ARM && arm.control() != Control.STATIC;
        arm = arm.parent()) {
      double around = requireNonNull(visits.get(arm.parent()));
      share *=
          guessedArms.contains(arm) || around == 0 ? 1 : requireNonNull(visits.get(arm)) / around;
    }
    return share;
  }

  /** Drops the variants that are too slow even if their latency costs nothing. */
  private Candidate withinRate(Candidate candidate, Placer.Trial plain, double spare) {
    Scope level = candidate.node().scope().level();
    Scope placed = plain.circuit().scopes().get(level.id());
    double interval = (double) requireNonNull(plain.plans().get(placed)).interval();
    double iterations = requireNonNull(visits.get(level)) * (double) placer.workload().calls();
    double share = share(candidate.node());
    List<Option> options =
        candidate.options().stream()
            .filter(option -> iterations * (share * option.unit().pace() - interval) <= spare)
            .toList();
    return candidate.with(options);
  }

  /** Takes the first variant of as many as it can, by halving, and gives the others. */
  private List<Candidate> refusedOf(List<Candidate> candidates) {
    if (candidates.isEmpty() || work > MOST_WORK) {
      return List.of();
    }
    SortedMap<Integer, Unit.Folded> tried = new TreeMap<>(chosen);
    for (Candidate candidate : candidates) {
      candidate.nodes().forEach(node -> tried.put(node.id(), candidate.unit()));
    }
    Placer.Trial trial = with(placer, tried).place(allocation);
    work += trial.circuit().nodes().size();
    double saving = candidates.stream().mapToDouble(Candidate::saving).sum();
    if (trial.cycles() <= limit && buffers(trial) < buffers + saving) {
      buffers = buffers(trial);
      chosen = tried;
      return List.of();
    }
    if (candidates.size() == 1) {
      return candidates;
    }
    List<Candidate> refused =
        new ArrayList<>(refusedOf(candidates.subList(0, candidates.size() / 2)));
    refused.addAll(refusedOf(candidates.subList(candidates.size() / 2, candidates.size())));
    return refused;
  }

  /** A longer latency makes other values wait, in buffers that may take more than it saves. */
  private double buffers(Placer.Trial trial) {
    return trial.circuit().nodes().stream()
        .map(Node::unit)
        .filter(Unit.Buffer.class::isInstance)
        .mapToDouble(buffer -> size(buffer, 0))
        .sum();
  }

  private static Placer with(Placer placer, Map<Integer, Unit.Folded> units) {
    return placer.of(
        () -> {
          Circuit copy = placer.unbuffered().get();
          units.forEach((node, unit) -> copy.node(node).setUnit(unit));
          return copy;
        });
  }

  private Diagnostic remark(int id, Unit.Folded unit) {
    Node node = circuit.node(id);
    Area before = variants.area(node.unit());
    Area after = variants.area(unit);
    String blocks =
        before.dsps() == after.dsps()
            ? ""
            : ", and %d of %d DSP blocks".formatted(after.dsps(), before.dsps());
    return Diagnostic.remark(
        node.location(),
        "this %s is folded: it starts %s and takes %d, with about %d LUTs in place of %d%s"
            .formatted(
                unit.mnemonic(),
                unit.pace() == 1 ? "in every cycle" : "once in " + unit.pace() + " cycles",
                unit.cycles(),
                after.luts(),
                before.luts(),
                blocks));
  }
}
