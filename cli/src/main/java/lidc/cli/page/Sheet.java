package lidc.cli.page;

import java.util.*;
import java.util.stream.IntStream;

/**
 * What one region holds, with the regions inside it folded. A value that crosses the region's
 * border passes one terminal there, however many boxes use it.
 */
final class Sheet {
  enum Kind {
    BOX,
    REGION,
    INLET,
    OUTLET
  }

  /** The subject of a terminal is the box that makes its value. */
  record Item(Kind kind, int subject) {
    boolean isTerminal() {
      return kind == Kind.INLET || kind == Kind.OUTLET;
    }
  }

  /** An item's position, and for a region that of the terminal in its own sheet. */
  record End(int item, int terminal) {
    static final int WHOLE = -1;
  }

  /** The stretch of some links that lies on this sheet. */
  record Stretch(End from, End to, boolean returns) {}

  final List<Item> items = new ArrayList<>();
  final Map<Stretch, List<Integer>> stretches = new LinkedHashMap<>();
  private final Map<Item, Integer> positions = new HashMap<>();

  /** One for each region. */
  static List<Sheet> of(Drawing drawing) {
    List<Sheet> sheets = drawing.regions().stream().map(region -> new Sheet()).toList();
    for (int box = 0; box < drawing.boxes().size(); box++) {
      var item = new Item(Kind.BOX, box);
      for (int region : pathOf(drawing, box)) {
        sheets.get(region).place(item);
        item = new Item(Kind.REGION, region);
      }
    }
    IntStream.range(0, drawing.links().size()).forEach(link -> route(drawing, sheets, link));
    return sheets;
  }

  /** The regions around a box, from the innermost on. */
  private static List<Integer> pathOf(Drawing drawing, int box) {
    return IntStream.iterate(
            drawing.boxes().get(box).region(),
            region -> region != Drawing.NO_REGION,
            region -> drawing.regions().get(region).parent())
        .boxed()
        .toList();
  }

  private static void route(Drawing drawing, List<Sheet> sheets, int position) {
    Drawing.Link link = drawing.links().get(position);
    List<Integer> out = pathOf(drawing, link.from());
    List<Integer> in = pathOf(drawing, link.to());
    int common = out.stream().filter(in::contains).findFirst().orElseThrow();

    End from = sheets.get(out.get(0)).end(Kind.BOX, link.from(), End.WHOLE);
    for (int i = 0; out.get(i) != common; i++) {
      Sheet sheet = sheets.get(out.get(i));
      End outlet = sheet.end(Kind.OUTLET, link.from(), End.WHOLE);
      sheet.add(new Stretch(from, outlet, false), position);
      from = sheets.get(out.get(i + 1)).end(Kind.REGION, out.get(i), outlet.item());
    }
    End to = sheets.get(in.get(0)).end(Kind.BOX, link.to(), End.WHOLE);
    for (int i = 0; in.get(i) != common; i++) {
      Sheet sheet = sheets.get(in.get(i));
      End inlet = sheet.end(Kind.INLET, link.from(), End.WHOLE);
      sheet.add(new Stretch(inlet, to, false), position);
      to = sheets.get(in.get(i + 1)).end(Kind.REGION, in.get(i), inlet.item());
    }
    sheets.get(common).add(new Stretch(from, to, link.returns()), position);
  }

  private int place(Item item) {
    return positions.computeIfAbsent(
        item,
        unused -> {
          items.add(item);
          return items.size() - 1;
        });
  }

  private End end(Kind kind, int subject, int terminal) {
    return new End(place(new Item(kind, subject)), terminal);
  }

  private void add(Stretch stretch, int link) {
    stretches.computeIfAbsent(stretch, unused -> new ArrayList<>()).add(link);
  }

  /**
   * The positions of all items, each soon after those that feed it. Only a stretch that returns, or
   * that closes a cycle, runs against this order.
   */
  List<Integer> flow() {
    List<Deque<Integer>> feeders = new ArrayList<>();
    items.forEach(item -> feeders.add(new ArrayDeque<>()));
    stretches.keySet().stream()
        .filter(stretch -> !stretch.returns())
        .forEach(stretch -> feeders.get(stretch.to().item()).add(stretch.from().item()));
    var order = new ArrayList<Integer>();
    var seen = new BitSet();
    var path = new ArrayDeque<Integer>();
    for (int first = 0; first < items.size(); first = seen.nextClearBit(first)) {
      seen.set(first);
      path.push(first);
      while (!path.isEmpty()) {
        Integer feeder = feeders.get(path.element()).poll();
        if (feeder == null) {
          order.add(path.pop());
        } else if (!seen.get(feeder)) {
          seen.set(feeder);
          path.push(feeder);
        }
      }
    }
    return order;
  }
}
