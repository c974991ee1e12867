package lidc.cli.page;

import java.util.*;
import java.util.stream.Collectors;
import lidc.ir.source.Location;

/** Cuts a crowded region into parts along its flow, which bounds the time of a layout. */
final class Parts {
  static final int MOST_ITEMS = 150;
  private static final int ITEMS_OF_A_PART = 100;

  private Parts() {}

  /** The old regions keep their positions. */
  static Drawing of(Drawing drawing) {
    var regions = new ArrayList<>(drawing.regions());
    var boxes = new ArrayList<>(drawing.boxes());
    List<Sheet> sheets = Sheet.of(drawing);
    for (int whole = 0; whole < sheets.size(); whole++) {
      Sheet sheet = sheets.get(whole);
      List<Sheet.Item> members =
          sheet.flow().stream().map(sheet.items::get).filter(item -> !item.isTerminal()).toList();
      int count = members.size() <= MOST_ITEMS ? 0 : members.size() / ITEMS_OF_A_PART + 1;
      for (int part = 0; part < count; part++) {
        int own = regions.size();
        List<Sheet.Item> items =
            members.subList(part * members.size() / count, (part + 1) * members.size() / count);
        String label = "part " + (part + 1) + " of " + count;
        regions.add(new Drawing.Region(whole, label, linesOf(items, drawing), Location.NONE));
        for (Sheet.Item item : items) {
          int at = item.subject();
          if (item.kind() == Sheet.Kind.BOX) {
            boxes.set(at, boxes.get(at).in(own));
          } else {
            Drawing.Region inner = regions.get(at);
            regions.set(
                at, new Drawing.Region(own, inner.label(), inner.detail(), inner.location()));
          }
        }
      }
    }
    return new Drawing(regions, boxes, drawing.links());
  }

  /** The first and last line that some items have in the file with the most of them. */
  private static String linesOf(List<Sheet.Item> items, Drawing drawing) {
    return items.stream()
        .map(
            item ->
                item.kind() == Sheet.Kind.BOX
                    ? drawing.boxes().get(item.subject()).location()
                    : drawing.regions().get(item.subject()).location())
        .filter(Location::isKnown)
        .collect(
            Collectors.groupingBy(
                line -> line.file().substring(line.file().lastIndexOf('/') + 1),
                TreeMap::new,
                Collectors.summarizingInt(Location::line)))
        .entrySet()
        .stream()
        .max(Comparator.comparingLong(file -> file.getValue().getCount()))
        .map(
            file -> file.getKey() + ":" + file.getValue().getMin() + "-" + file.getValue().getMax())
        .orElse("");
  }
}
