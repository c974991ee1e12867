package lidc.cli.page;

import static java.util.Objects.requireNonNull;

import java.util.*;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;

/** Lays out each region of a drawing by itself, inner ones first, and gives the page's graph. */
final class DrawingLayout {
  static final int MOST_BOXES = 20_000;
  static final int MOST_LINKS = 3 * MOST_BOXES;

  // The page draws labels in a fixed-width font of this pitch, and cuts them to their boxes.
  private static final double PITCH = 6.7;
  private static final int MARGIN = 14;
  private static final int LONGEST_LABEL = 44;
  private static final int ROOM_FOR_COUNT = 9;

  private final Drawing drawing;
  private final List<Sheet> sheets;
  private final Map<Integer, SheetLayout> layouts = new HashMap<>();

  private DrawingLayout(Drawing drawing) {
    this.drawing = drawing;
    sheets = Sheet.of(drawing);
  }

  static Json json(Drawing drawing, Sources sources) {
    if (drawing.boxes().size() > MOST_BOXES || drawing.links().size() > MOST_LINKS) {
      return new Json()
          .with(
              "left_out",
              "The graph has %s boxes and %s links; the page draws at most %s and %s."
                  .formatted(
                      drawing.boxes().size(), drawing.links().size(), MOST_BOXES, MOST_LINKS));
    }
    return new DrawingLayout(Parts.of(drawing)).json(sources);
  }

  private Json json(Sources sources) {
    var outerFirst = new ArrayList<>(List.of(0));
    for (int i = 0; i < outerFirst.size(); i++) {
      sheets.get(outerFirst.get(i)).items.stream()
          .filter(item -> item.kind() == Sheet.Kind.REGION)
          .forEach(item -> outerFirst.add(item.subject()));
    }
    Collections.reverse(outerFirst);
    for (int region : outerFirst) {
      layouts.put(region, new SheetLayout(sheets.get(region), this::width, this::layoutOf));
    }

    var regions = new ArrayList<Json>();
    for (Drawing.Region region : drawing.regions()) {
      SheetLayout layout = layouts.get(regions.size());
      regions.add(
          sources
              .at(region.location())
              .with("parent", region.parent())
              .with("label", region.label())
              .with("detail", region.detail())
              .withAll(layout == null ? new Json() : layout.json()));
    }
    return new Json()
        .with("item_height", SheetLayout.ITEM_HEIGHT)
        .with("regions", regions)
        .with("boxes", drawing.boxes().stream().map(box -> json(box, sources)).toList())
        .with("links", drawing.links().stream().map(DrawingLayout::json).toList());
  }

  private SheetLayout layoutOf(int region) {
    return requireNonNull(layouts.get(region));
  }

  private int width(Sheet.Item item) {
    if (item.kind() == Sheet.Kind.BOX) {
      Drawing.Box box = drawing.boxes().get(item.subject());
      return width(box.label(), box.detail(), 0);
    }
    Drawing.Region region = drawing.regions().get(item.subject());
    return width(region.label(), region.detail(), ROOM_FOR_COUNT);
  }

  private static int width(String label, String detail, int more) {
    int letters = Math.min(LONGEST_LABEL, (label + " " + detail).strip().length()) + more;
    return (int) Math.ceil(letters * PITCH) + MARGIN;
  }

  private static Json json(Drawing.Box box, Sources sources) {
    return sources
        .at(box.location())
        .with("name", box.name())
        .with("label", box.label())
        .with("detail", box.detail())
        .with("look", LoopReport.words(box.look()))
        .with("region", box.region())
        .with("about", box.about());
  }

  private static Json json(Drawing.Link link) {
    return new Json()
        .with("name", link.name())
        .with("from", link.from())
        .with("to", link.to())
        .with("load", LoopReport.words(link.load()));
  }
}
