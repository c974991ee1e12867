package lidc.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What software did in a trace of {@code --bus-trace}, and what memory held around each call, as
 * steps of {@code axi_bench.v}.
 */
final class BusScript {
  private static final int LEAST_ADDRESS_WIDTH = 13;
  private static final int LARGEST_BEAT = 8;

  private record Event(long cycle, String kind, List<String> values) {
    static Event of(String line) {
      List<String> words = List.of(line.split(" "));
      return new Event(Long.parseLong(words.get(0)), words.get(1), words.subList(2, words.size()));
    }

    long number(int index) {
      return HexFormat.fromHexDigitsToLong(values.get(index).substring("0x".length()));
    }

    String bytes() {
      return values.size() > 1 ? values.get(1) : "";
    }
  }

  private final List<Event> events;

  BusScript(Path trace) throws IOException {
    try (Stream<String> lines = Files.lines(trace)) {
      events =
          lines.skip(1).map(Event::of).filter(event -> !event.kind().endsWith("-beat")).toList();
    }
  }

  long cycles() {
    return events.get(events.size() - 1).cycle();
  }

  /** The low address bits that tell apart all the bytes that any one call uses. */
  int addressWidth() {
    long widest = 0;
    var reach = new LongSummaryStatistics();
    for (Event event : events) {
      if (Set.of("before", "read", "write").contains(event.kind())) {
        reach.accept(event.number(0));
        reach.accept(
            event.number(0)
                + (event.kind().equals("before")
                    ? event.bytes().length() / 2
                    : event.number(1) * LARGEST_BEAT));
        widest = Math.max(widest, reach.getMax() - reach.getMin());
      } else if (event.kind().equals("done")) {
        reach = new LongSummaryStatistics();
      }
    }
    return Math.max(LEAST_ADDRESS_WIDTH, Long.SIZE - Long.numberOfLeadingZeros(widest));
  }

  void writeTo(Scratch scratch) throws IOException {
    long mask = (1L << addressWidth()) - 1;
    var steps = new StringBuilder();
    var images = new LinkedHashMap<String, StringBuilder>();
    int call = 0;
    for (Event event : events) {
      switch (event.kind()) {
        case "set", "get" ->
            steps.append(
                String.format(
                    Locale.ROOT,
                    "%s('h%x, 'h%x);\n",
                    event.kind(),
                    event.number(0),
                    event.number(1)));
        case "done" -> {
          steps.append("done;\n");
          call++;
        }
        case "before", "after" -> {
          String file = event.kind() + call + ".hex";
          if (!images.containsKey(file)) {
            steps.append(
                (event.kind().equals("before") ? "fill" : "compare") + "(\"" + file + "\");\n");
          }
          StringBuilder image = images.computeIfAbsent(file, unused -> new StringBuilder());
          for (int i = 0; i < event.bytes().length(); i += 2) {
            image.append('@').append(Long.toHexString((event.number(0) + i / 2) & mask));
            image.append(' ').append(event.bytes(), i, i + 2).append('\n');
          }
        }
        default -> {}
      }
    }
    Files.writeString(scratch.file("steps.vh"), steps);
    for (Map.Entry<String, StringBuilder> image : images.entrySet()) {
      Files.writeString(scratch.file(image.getKey()), image.getValue());
    }
  }
}
