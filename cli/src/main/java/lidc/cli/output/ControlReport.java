package lidc.cli.output;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import lidc.analysis.rate.LoopRate;
import lidc.cli.pipeline.Design;
import lidc.ir.cdfg.Computation;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.IslandStep;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Resource;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.source.Diagnostic;

/** How a circuit saves handshakes and operators: by loop, by island and by shared operator. */
public final class ControlReport {
  private final Design design;
  private final List<Node> islands;
  private final Collection<List<Node>> pools;

  public ControlReport(Design design) {
    this.design = design;
    List<Node> nodes = design.circuit().nodes();
    islands = nodes.stream().filter(node -> node.unit() instanceof Unit.Island).toList();
    pools =
        nodes.stream()
            .filter(node -> node.unit() instanceof Unit.Shared)
            .collect(
                Collectors.groupingBy(
                    node -> ((Unit.Shared) node.unit()).pool(), TreeMap::new, Collectors.toList()))
            .values();
  }

  /** The remark on a loop's rate, with what its control is. */
  public Diagnostic remark(LoopRate rate) {
    Diagnostic remark = LoopReport.remark(rate);
    Scope loop = rate.loop();
    Double loss = design.staticLosses().get(loop.id());
    if (loop.control() == Control.STATIC && loop.parent().control() != Control.STATIC) {
      return remark.withNote(loop.location(), "it runs from a static schedule, without handshakes");
    }
    return loss == null || loop.control() == Control.STATIC || loss <= 0
        ? remark
        : remark.withNote(
            loop.location(),
            "a static schedule would make a call "
                + Math.round(100 * loss)
                + "% longer (estimate)");
  }

  public Json json(LoopRate rate) {
    Double loss = design.staticLosses().get(rate.loop().id());
    Json json = LoopReport.json(rate);
    return loss == null ? json : json.with("loss_factor", (double) Math.round(1000 * loss) / 1000);
  }

  /** One for overlapped calls, for each island and for each shared operator. */
  public List<Diagnostic> remarks() {
    return Stream.of(
            callInterval().stream().mapToObj(this::callRemark),
            islands.stream().map(ControlReport::islandRemark),
            pools.stream().map(ControlReport::poolRemark))
        .flatMap(remarks -> remarks)
        .toList();
  }

  /** The cycles from one call to the next, if they overlap. */
  public OptionalLong callInterval() {
    Scope root = design.circuit().root();
    if (!root.overlapsRuns()) {
      return OptionalLong.empty();
    }
    long planned = Objects.requireNonNull(design.plannedRates().get(root)).interval();
    return LongStream.concat(
            LongStream.of(planned),
            Objects.requireNonNull(design.circuit().levels().get(root)).stream()
                .filter(node -> node.scope().equals(root))
                .flatMap(node -> Resource.of(node.unit()).stream())
                .collect(Collectors.groupingBy(resource -> resource, Collectors.counting()))
                .values()
                .stream()
                .mapToLong(Long::longValue))
        .max();
  }

  private Diagnostic callRemark(long interval) {
    return Diagnostic.remark(
        design.top().location(),
        "a call can start every "
            + (interval == 1 ? "cycle" : interval + " cycles")
            + " (estimate)");
  }

  private static Diagnostic islandRemark(Node node) {
    var island = (Unit.Island) node.unit();
    String later =
        island.laterOffsets().stream().map(Object::toString).collect(Collectors.joining(", "));
    return Diagnostic.remark(
        node.location(),
        "a static island does "
            + operatorsOf(island).entrySet().stream()
                .map(
                    kind ->
                        kind.getValue().size()
                            + " "
                            + kind.getKey()
                            + " on "
                            + kind.getValue().stream().distinct().count())
                .collect(Collectors.joining(", "))
            + "; it starts "
            + (island.interval() == 1
                ? "in every cycle"
                : "once in " + island.interval() + " cycles")
            + " and takes "
            + island.cycles()
            + (later.isEmpty() ? "" : ", with inputs as late as cycle " + later));
  }

  private static Diagnostic poolRemark(List<Node> users) {
    List<String> lines =
        users.stream()
            .map(user -> user.location().line())
            .distinct()
            .sorted()
            .map(Object::toString)
            .toList();
    return Diagnostic.remark(
        users.get(0).location(),
        "%d operations share one %s, at line%s %s"
            .formatted(
                users.size(),
                kindOf(users),
                lines.size() == 1 ? "" : "s",
                String.join(", ", lines)));
  }

  public Json json() {
    var json = new Json();
    callInterval().ifPresent(interval -> json.with("call_ii", interval));
    return json.with("islands", islands.stream().map(ControlReport::islandJson).toList())
        .with(
            "shared_operators",
            pools.stream()
                .map(
                    users ->
                        new Json()
                            .with("operator", kindOf(users))
                            .with(
                                "users",
                                users.stream()
                                    .map(user -> LoopReport.located(user.location()))
                                    .toList()))
                .toList());
  }

  private static Json islandJson(Node node) {
    var island = (Unit.Island) node.unit();
    var operators = new Json();
    operatorsOf(island)
        .forEach((kind, steps) -> operators.with(kind, steps.stream().distinct().count()));
    return LoopReport.located(node.location())
        .with("ii", island.interval())
        .with("latency", island.cycles())
        .with("offsets", island.offsets())
        .with("operations", island.steps().size())
        .with("operators", operators);
  }

  /** For each kind of operation, the operator of each step. */
  private static Map<String, List<Integer>> operatorsOf(Unit.Island island) {
    return island.steps().stream()
        .filter(step -> !step.computation().isWiring())
        .collect(
            Collectors.groupingBy(
                step -> kindOf(step.computation()),
                TreeMap::new,
                Collectors.mapping(IslandStep::operator, Collectors.toList())));
  }

  private static String kindOf(List<Node> users) {
    return kindOf(((Unit.Shared) users.get(0).unit()).computation());
  }

  private static String kindOf(Computation computation) {
    return Unit.Shared.general(computation).opcode().mnemonic();
  }
}
