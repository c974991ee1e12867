package lidc.cli.output;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The result of {@code explore}, in each of its forms.
 *
 * @param cost the name of a point's cost, such as {@code luts}
 * @param time the name of its time
 */
public record FrontierReport(
    String subject, String cost, String time, String accuracy, List<Point> points) {
  /**
   * One design.
   *
   * @param figures what else is known of it, under the same names for every point
   * @param options those that build it again
   */
  public record Point(long cost, double time, Map<String, Object> figures, String options) {}

  public String table() {
    List<List<String>> rows = rows();
    var text = new StringBuilder();
    for (List<String> row : rows) {
      for (int column = 0; column < row.size() - 1; column++) {
        int at = column;
        int width = rows.stream().mapToInt(other -> other.get(at).length()).max().orElseThrow();
        text.append(" ".repeat(width - row.get(column).length()))
            .append(row.get(column))
            .append("  ");
      }
      text.append(row.get(row.size() - 1)).append('\n');
    }
    return text + "(" + accuracy + ")\n";
  }

  public String csv() {
    return rows().stream()
        .map(
            row ->
                row.stream()
                    .map(
                        cell ->
                            cell.matches("[^\",\r\n]*")
                                ? cell
                                : '"' + cell.replace("\"", "\"\"") + '"')
                    .collect(joining(",", "", "\n")))
        .collect(joining());
  }

  public Json json() {
    var all = new ArrayList<Json>();
    for (Point point : points) {
      var json = new Json().with(cost, point.cost()).with(time, point.time());
      point.figures().forEach(json::with);
      all.add(json.with("options", point.options()));
    }
    return Json.document().with("top", subject).with("accuracy", accuracy).with("points", all);
  }

  public String svg() {
    return FrontierPlot.svg(this);
  }

  private List<List<String>> rows() {
    var rows = new ArrayList<List<String>>();
    rows.add(row(cost, time, points.get(0).figures().keySet(), "options"));
    points.forEach(
        point ->
            rows.add(
                row(
                    Long.toString(point.cost()),
                    number(point.time()),
                    point.figures().values(),
                    point.options())));
    return rows;
  }

  private static List<String> row(String cost, String time, Collection<?> figures, String options) {
    return Stream.of(
            Stream.of(cost, time), figures.stream().map(Object::toString), Stream.of(options))
        .flatMap(cells -> cells)
        .toList();
  }

  private static String number(double value) {
    return String.format(Locale.ROOT, "%.2f", value).replaceFirst("\\.?0+$", "");
  }
}
