package lidc.cli.page;

import static java.util.Objects.requireNonNull;

import java.util.*;
import lidc.analysis.rate.LoopRate;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import lidc.cli.pipeline.Design;
import lidc.ir.handshake.*;
import lidc.verilog.top.TopModule;

/**
 * A handshake circuit as a drawing. It leaves out what only copies, drops or rewires a value, and
 * the regions of arms that do no work of their own.
 */
final class CircuitDrawing {
  private final Design design;
  private final Map<Scope, Integer> regionOf = new HashMap<>();
  private final Map<Node, Integer> boxOf = new LinkedHashMap<>();
  private final List<Drawing.Region> regions = new ArrayList<>();

  CircuitDrawing(Design design, List<LoopRate> rates) {
    this.design = design;
    var intervals = new HashMap<Scope, String>();
    rates.forEach(
        rate -> intervals.put(rate.loop(), "II " + Json.fraction(rate.interval()) + ", "));
    var working = new HashSet<Scope>();
    for (Node node : design.circuit().nodes()) {
      if (isShown(node)) {
        boxOf.put(node, boxOf.size());
        if (look(node.unit()) == Drawing.Look.OPERATOR || node.unit() instanceof Unit.Access) {
          working.add(node.scope());
        }
      }
    }
    for (Scope scope : design.circuit().scopes()) {
      boolean isArm = scope.kind() == Scope.Kind.ARM;
      if (isArm && !working.contains(scope)) {
        regionOf.put(scope, region(scope.parent()));
        continue;
      }
      regionOf.put(scope, regions.size());
      regions.add(
          new Drawing.Region(
              regions.isEmpty() ? Drawing.NO_REGION : region(scope.parent()),
              scope.label(),
              isArm ? "" : intervals.getOrDefault(scope, "") + LoopReport.words(scope.control()),
              scope.location()));
    }
  }

  int region(Scope scope) {
    return requireNonNull(regionOf.get(scope));
  }

  Drawing drawing() {
    var links = new ArrayList<Drawing.Link>();
    for (Node node : boxOf.keySet()) {
      for (int i = 0; i < node.inputCount(); i++) {
        Channel channel = node.input(i);
        Integer from = boxOf.get(origin(channel));
        if (from != null) {
          links.add(
              new Drawing.Link(
                  design.netlist().nameOf(channel),
                  from,
                  requireNonNull(boxOf.get(node)),
                  load(node, i),
                  new Channel.Use(node, i).crossesIteration()));
        }
      }
    }
    return new Drawing(regions, boxOf.keySet().stream().map(this::box).toList(), links);
  }

  /** The nearest unit before a channel that is drawn, or else a constant. */
  static Node origin(Channel channel) {
    Node node = channel.producer();
    while (!isShown(node) && node.inputCount() > 0) {
      node = node.input(0).producer();
    }
    return node;
  }

  static boolean isShown(Node node) {
    Unit unit = node.unit();
    if (unit instanceof Unit.Operator operator) {
      return !operator.computation().isWiring() || node.inputCount() > 1;
    } else if (unit instanceof Unit.Line line) {
      return line.width() > 0;
    } else if (unit instanceof Unit.Buffer) {
      return TopModule.hasHandshakes(node) || unit.latency(0) > 0;
    }
    return !(unit instanceof Unit.Fork || unit instanceof Unit.Sink || unit instanceof Unit.Source);
  }

  private static Drawing.Load load(Node user, int input) {
    Unit unit = user.unit();
    if (user.input(input).width() == 0) {
      return Drawing.Load.TOKEN;
    }
    return input == 0
            && (unit instanceof Unit.Filter
                || unit instanceof Unit.Chooser
                || unit instanceof Unit.Prime)
        ? Drawing.Load.CONDITION
        : Drawing.Load.DATA;
  }

  private Drawing.Box box(Node node) {
    return new Drawing.Box(
        design.netlist().nameOf(node),
        label(node.unit()),
        node.name(),
        look(node.unit()),
        region(node.scope()),
        node.location(),
        about(node));
  }

  private static String label(Unit unit) {
    if (unit instanceof Unit.Buffer buffer) {
      return buffer.kind().replace('_', ' ') + (buffer.slots() > 1 ? " ×" + buffer.slots() : "");
    } else if (unit instanceof Unit.Line line) {
      return "wait " + line.cycles();
    } else if (unit instanceof Unit.Delay delay) {
      return "delay ×" + delay.tokens();
    }
    return unit.mnemonic();
  }

  private static Drawing.Look look(Unit unit) {
    if (unit instanceof Unit.Buffer
        || unit instanceof Unit.Line
        || unit instanceof Unit.Delay
        || unit instanceof Unit.State
        || unit instanceof Unit.Window) {
      return Drawing.Look.BUFFER;
    } else if (unit instanceof Unit.Access) {
      return Drawing.Look.MEMORY;
    } else if (unit instanceof Unit.Entry || unit instanceof Unit.Exit) {
      return Drawing.Look.PORT;
    }
    return unit instanceof Unit.Filter
            || unit instanceof Unit.Chooser
            || unit instanceof Unit.Prime
            || unit instanceof Unit.Join
            || unit instanceof Unit.Stall
        ? Drawing.Look.STEERING
        : Drawing.Look.OPERATOR;
  }

  private static String about(Node node) {
    Unit unit = node.unit();
    var facts = new ArrayList<String>();
    if (!node.outputs().isEmpty() && !(unit instanceof Unit.Entry)) {
      int width = node.output(0).width();
      facts.add(width == 0 ? "no data" : width == 1 ? "1 bit" : width + " bits");
      facts.add("latency " + unit.latency(0));
    }
    if (node.scope().control() == Control.STATIC) {
      facts.add("starts in cycle " + node.cycle() + " of an iteration");
    }
    if (unit instanceof Unit.Shared shared) {
      facts.add("one of " + shared.clients() + " users of a shared operator");
    }
    facts.add(TopModule.hasHandshakes(node) ? "with handshakes" : "no handshakes");
    return String.join(", ", facts);
  }
}
