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

  private static final int WIDTH = 640;
  private static final int HEIGHT = 400;
  private static final int MARGIN = 70;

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
                            cell.matches("[^\",\n]*")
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

  /** A staircase of time against cost. Each point's title holds its options. */
  public String svg() {
    Point first = points.get(0);
    Point last = points.get(points.size() - 1);
    var stairs = new StringBuilder("M" + x(first) + " " + y(first));
    var marks = new StringBuilder();
    for (Point point : points) {
      stairs.append(" H" + x(point) + " V" + y(point));
      marks.append(
          "<circle cx=\""
              + x(point)
              + "\" cy=\""
              + y(point)
              + "\" r=\"4\" fill=\"#1f5fa8\"><title>"
              + escape(point.options())
              + "</title></circle>\n");
    }
    int axis = HEIGHT - MARGIN;
    return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\""
        + WIDTH
        + "\" height=\""
        + HEIGHT
        + "\" font-family=\"sans-serif\" font-size=\"13\">\n"
        + "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
        + "<path fill=\"none\" stroke=\"black\" d=\"M"
        + MARGIN
        + " "
        + (MARGIN - 20)
        + " V"
        + axis
        + " H"
        + (WIDTH - 20)
        + "\"/>\n"
        + "<path fill=\"none\" stroke=\"#1f5fa8\" d=\""
        + stairs
        + "\"/>\n"
        + marks
        + label(WIDTH / 2, 28, "middle", subject + ": " + time + " against " + cost)
        + label(WIDTH / 2, axis + 45, "middle", cost)
        + label(MARGIN - 6, axis + 4, "end", "0")
        + Stream.of(first, last)
            .distinct()
            .map(
                point ->
                    label(x(point), axis + 20, "middle", Long.toString(point.cost()))
                        + label(MARGIN - 6, y(point) + 4, "end", number(point.time())))
            .collect(joining())
        + "</svg>\n";
  }

  private int x(Point point) {
    long span = Math.max(1, points.get(points.size() - 1).cost() - points.get(0).cost());
    return MARGIN
        + 20
        + (int) ((point.cost() - points.get(0).cost()) * (WIDTH - 2L * MARGIN) / span);
  }

  private int y(Point point) {
    double longest = points.get(0).time();
    return HEIGHT
        - MARGIN
        - (longest == 0 ? 0 : (int) (point.time() / longest * (HEIGHT - 2 * MARGIN)));
  }

  private static String label(int x, int y, String anchor, String text) {
    return "<text x=\""
        + x
        + "\" y=\""
        + y
        + "\" text-anchor=\""
        + anchor
        + "\">"
        + escape(text)
        + "</text>\n";
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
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
