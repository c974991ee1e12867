package lidc.cli.output;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import lidc.cli.output.FrontierReport.Point;

/** A frontier as an SVG staircase of time against cost. Each point's title holds its options. */
final class FrontierPlot {
  private static final int WIDTH = 720;
  private static final int HEIGHT = 450;
  private static final int LEFT = 110;
  private static final int RIGHT = WIDTH - 40;
  private static final int TOP = 70;
  private static final int BOTTOM = HEIGHT - 60;
  private static final int TICK = 5;
  private static final int ABOUT_TICKS = 6;
  private static final int ROOM_FOR_NUMBER = 16;
  private static final String BLUE = "#1f5fa8";

  /** A scale between two multiples of a round step, drawn from one pixel to another. */
  private record Axis(BigDecimal step, long first, long last, int from, int to) {
    static Axis of(double least, double most, int from, int to) {
      double rough = (most > least ? most - least : Math.max(1, most)) / ABOUT_TICKS;
      int exponent = (int) Math.floor(Math.log10(rough));
      BigDecimal step =
          DoubleStream.of(1, 2, 5, 10)
              .mapToObj(digit -> BigDecimal.valueOf(digit).scaleByPowerOfTen(exponent))
              .filter(round -> round.doubleValue() >= rough)
              .findFirst()
              .orElseThrow()
              .max(most >= ABOUT_TICKS ? BigDecimal.ONE : BigDecimal.ZERO);
      long first = Math.max(0, (long) Math.ceil(least / step.doubleValue()) - 1);
      return new Axis(step, first, (long) (most / step.doubleValue()) + 1, from, to);
    }

    int pixel(double value) {
      double share = (value / step.doubleValue() - (double) first) / (double) (last - first);
      return from + (int) Math.round(share * (to - from));
    }

    List<BigDecimal> ticks() {
      return LongStream.rangeClosed(first, last)
          .mapToObj(count -> step.multiply(BigDecimal.valueOf(count)).stripTrailingZeros())
          .toList();
    }
  }

  private final FrontierReport report;
  private final Axis x;
  private final Axis y;
  private final StringBuilder svg = new StringBuilder();

  private FrontierPlot(FrontierReport report) {
    this.report = report;
    x = Axis.of((double) report.points().get(0).cost(), most(Point::cost), LEFT, RIGHT);
    y = Axis.of(0, most(Point::time), BOTTOM, TOP);
  }

  static String svg(FrontierReport report) {
    return new FrontierPlot(report).draw();
  }

  private double most(ToDoubleFunction<Point> figure) {
    return report.points().stream().mapToDouble(figure).max().orElseThrow();
  }

  private String draw() {
    add(
        """
        <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %1$d %2$d" width="%1$d" height="%2$d"
         font-family="sans-serif" font-size="13">""",
        WIDTH, HEIGHT);
    add("<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>");
    int middle = (LEFT + RIGHT) / 2;
    text(middle, 28, "middle", "font-size=\"17\"", report.subject());
    text(middle, 48, "middle", "fill=\"#555\"", "(" + report.accuracy() + ")");
    text(middle, BOTTOM + 45, "middle", "", report.cost());
    text(-(TOP + BOTTOM) / 2, 22, "middle", "transform=\"rotate(-90)\"", report.time());
    drawAxes();
    drawPoints();
    add("</svg>");
    return svg.toString();
  }

  private void drawAxes() {
    for (BigDecimal tick : x.ticks()) {
      int at = x.pixel(tick.doubleValue());
      path("#e2e2e2", "M" + at + " " + TOP + " V" + BOTTOM);
      path("black", "M" + at + " " + BOTTOM + " v" + TICK);
      text(at, BOTTOM + 21, "middle", "", tick.toPlainString());
    }
    for (BigDecimal tick : y.ticks()) {
      int at = y.pixel(tick.doubleValue());
      path("#e2e2e2", "M" + LEFT + " " + at + " H" + RIGHT);
      path("black", "M" + LEFT + " " + at + " h-" + TICK);
      text(LEFT - 9, at + 4, "end", "", tick.toPlainString());
    }
    path("black", "M" + LEFT + " " + TOP + " V" + BOTTOM + " H" + RIGHT);
  }

  /** A point's number is its row in the table; it is left out where it would cover another. */
  private void drawPoints() {
    List<Point> points = report.points();
    var stairs =
        new StringBuilder(
            "M" + x.pixel((double) points.get(0).cost()) + " " + y.pixel(points.get(0).time()));
    points.forEach(
        point ->
            stairs.append(" H" + x.pixel((double) point.cost()) + " V" + y.pixel(point.time())));
    path(BLUE, stairs + " H" + RIGHT);
    int numberedX = 0;
    int numberedY = 0;
    for (int row = 1; row <= points.size(); row++) {
      Point point = points.get(row - 1);
      int atX = x.pixel((double) point.cost());
      int atY = y.pixel(point.time());
      add(
          "<circle cx=\"%d\" cy=\"%d\" r=\"4\" fill=\"%s\"><title>%s</title></circle>",
          atX, atY, BLUE, escape(point.options()));
      if (Math.max(atX - numberedX, atY - numberedY) >= ROOM_FOR_NUMBER) {
        text(atX + 5, atY - 6, "start", "fill=\"" + BLUE + "\"", Integer.toString(row));
        numberedX = atX;
        numberedY = atY;
      }
    }
  }

  private void path(String colour, String data) {
    add("<path fill=\"none\" stroke=\"%s\" d=\"%s\"/>", colour, data);
  }

  private void text(int atX, int atY, String anchor, String attributes, String text) {
    add(
        "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\" %s>%s</text>",
        atX, atY, anchor, attributes, escape(text));
  }

  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replaceAll("\\p{Cntrl}", "?");
  }
}
