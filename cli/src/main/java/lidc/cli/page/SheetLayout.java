package lidc.cli.page;

import java.util.*;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import org.eclipse.elk.alg.layered.LayeredLayoutProvider;
import org.eclipse.elk.alg.layered.options.GreedySwitchType;
import org.eclipse.elk.alg.layered.options.LayerConstraint;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.alg.layered.options.NodePlacementStrategy;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.math.ElkPadding;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.options.EdgeRouting;
import org.eclipse.elk.core.options.PortConstraints;
import org.eclipse.elk.core.options.PortSide;
import org.eclipse.elk.core.util.NullElkProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.ElkPort;
import org.eclipse.elk.graph.util.ElkGraphUtil;

/**
 * Places one sheet in layers from top to bottom, with ELK. All boxes and folded regions are equally
 * high, so that the page can unfold a region by stretching its layer and its column.
 */
final class SheetLayout {
  static final int ITEM_HEIGHT = 24;
  private static final int TERMINAL_SIZE = 2;

  /** Where along a box's width a link attaches that runs against the flow. */
  private static final double RETURNING = 0.85;

  /** The most compact placement is too slow for more stretches. */
  private static final int MOST_PLACED_WELL = 120;

  private record Port(int item, PortSide side, long x) {}

  /** All stretches between the same two items share one way. */
  private record Way(int from, int to) {}

  private final Sheet sheet;
  private final IntFunction<SheetLayout> inner;
  private final ElkNode graph = ElkGraphUtil.createGraph();
  private final List<ElkNode> nodes = new ArrayList<>();
  private final Map<Port, ElkPort> ports = new HashMap<>();
  private final Map<Way, ElkEdge> ways = new HashMap<>();
  private final int[] ranks;

  /** {@code inner} gives the layout of a region on this sheet. */
  SheetLayout(Sheet sheet, ToIntFunction<Sheet.Item> width, IntFunction<SheetLayout> inner) {
    this.sheet = sheet;
    this.inner = inner;
    ranks = new int[sheet.items.size()];
    List<Integer> flow = sheet.flow();
    for (int rank = 0; rank < ranks.length; rank++) {
      ranks[flow.get(rank)] = rank;
    }
    configure();
    sheet.items.forEach(item -> addNode(item, width));
    sheet.stretches.keySet().stream()
        .filter(stretch -> stretch.from().item() != stretch.to().item())
        .forEach(stretch -> ways.computeIfAbsent(wayOf(stretch), unused -> addEdge(stretch)));
    new LayeredLayoutProvider().layout(graph, new NullElkProgressMonitor());
  }

  private void configure() {
    LayoutMetaDataService.getInstance(); // registers the types of the options
    boolean isSmall = sheet.stretches.size() <= MOST_PLACED_WELL;
    graph.setProperty(LayeredOptions.DIRECTION, Direction.DOWN);
    graph.setProperty(LayeredOptions.EDGE_ROUTING, EdgeRouting.POLYLINE);
    graph.setProperty(LayeredOptions.PADDING, new ElkPadding(2, 12, 2, 12));
    graph.setProperty(LayeredOptions.SEPARATE_CONNECTED_COMPONENTS, false);
    graph.setProperty(LayeredOptions.SPACING_NODE_NODE, 10.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_NODE, 7.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_EDGE, 5.0);
    graph.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 16.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_EDGE_BETWEEN_LAYERS, 4.0);
    graph.setProperty(LayeredOptions.THOROUGHNESS, isSmall ? 5 : 1);
    graph.setProperty(
        LayeredOptions.CROSSING_MINIMIZATION_GREEDY_SWITCH_TYPE, GreedySwitchType.OFF);
    graph.setProperty(
        LayeredOptions.NODE_PLACEMENT_STRATEGY,
        isSmall ? NodePlacementStrategy.NETWORK_SIMPLEX : NodePlacementStrategy.BRANDES_KOEPF);
  }

  private void addNode(Sheet.Item item, ToIntFunction<Sheet.Item> width) {
    ElkNode node = ElkGraphUtil.createNode(graph);
    node.setProperty(LayeredOptions.PORT_CONSTRAINTS, PortConstraints.FIXED_POS);
    if (item.isTerminal()) {
      node.setDimensions(TERMINAL_SIZE, TERMINAL_SIZE);
      node.setProperty(
          LayeredOptions.LAYERING_LAYER_CONSTRAINT,
          item.kind() == Sheet.Kind.INLET
              ? LayerConstraint.FIRST_SEPARATE
              : LayerConstraint.LAST_SEPARATE);
    } else {
      node.setDimensions(width.applyAsInt(item), ITEM_HEIGHT);
    }
    nodes.add(node);
  }

  private ElkEdge addEdge(Sheet.Stretch stretch) {
    boolean rises = rises(stretch);
    return ElkGraphUtil.createSimpleEdge(
        port(rises ? stretch.to() : stretch.from(), PortSide.SOUTH, rises),
        port(rises ? stretch.from() : stretch.to(), PortSide.NORTH, rises));
  }

  private ElkPort port(Sheet.End end, PortSide side, boolean rises) {
    ElkNode node = nodes.get(end.item());
    double share =
        end.terminal() != Sheet.End.WHOLE
            ? inner.apply(sheet.items.get(end.item()).subject()).shareOfWidth(end.terminal())
            : rises ? RETURNING : 0.5;
    return ports.computeIfAbsent(
        new Port(end.item(), side, Math.round(share * node.getWidth())),
        wanted -> {
          ElkPort port = ElkGraphUtil.createPort(node);
          port.setProperty(LayeredOptions.PORT_SIDE, side);
          port.setLocation((double) wanted.x(), side == PortSide.NORTH ? 0 : node.getHeight());
          return port;
        });
  }

  private double shareOfWidth(int item) {
    return nodes.get(item).getX() / graph.getWidth();
  }

  private boolean rises(Sheet.Stretch stretch) {
    return ranks[stretch.from().item()] >= ranks[stretch.to().item()];
  }

  private static Way wayOf(Sheet.Stretch stretch) {
    return new Way(stretch.from().item(), stretch.to().item());
  }

  /**
   * An item is its kind, subject, x, y and width. A wire has its two ends, each an item and a
   * terminal, and between them the x and y of each bend, from the top down.
   */
  Json json() {
    var items = new ArrayList<List<Object>>();
    for (int i = 0; i < nodes.size(); i++) {
      Sheet.Item item = sheet.items.get(i);
      ElkNode node = nodes.get(i);
      items.add(
          List.of(
              LoopReport.words(item.kind()),
              item.subject(),
              Math.round(node.getX()),
              Math.round(node.getY()),
              Math.round(node.getWidth())));
    }
    var wires = new ArrayList<Json>();
    sheet.stretches.forEach(
        (stretch, links) ->
            wires.add(
                new Json()
                    .with("from", List.of(stretch.from().item(), stretch.from().terminal()))
                    .with("to", List.of(stretch.to().item(), stretch.to().terminal()))
                    .with("rises", rises(stretch))
                    .with("bends", bends(stretch))
                    .with("links", links)));
    return new Json()
        .with("width", Math.round(graph.getWidth()))
        .with("height", Math.round(graph.getHeight()))
        .with("items", items)
        .with("wires", wires);
  }

  private List<Long> bends(Sheet.Stretch stretch) {
    ElkEdge edge = ways.get(wayOf(stretch));
    return edge == null
        ? List.of()
        : edge.getSections().stream()
            .flatMap(section -> section.getBendPoints().stream())
            .flatMap(bend -> Stream.of(Math.round(bend.getX()), Math.round(bend.getY())))
            .toList();
  }
}
