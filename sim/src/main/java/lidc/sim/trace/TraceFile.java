package lidc.sim.trace;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;
import lidc.sim.call.Spool;

/** A trace that has been read: the tokens of each channel, with their cycles. */
public final class TraceFile {
  private static final Pattern SPACE = Pattern.compile("\\s+");

  /** One channel. For each token, {@code numbers} has its cycle and then its fields. */
  public record Tokens(TracedChannel channel, Spool numbers) {
    private int stride() {
      return 1 + channel.fields().size();
    }

    public int count() {
      return numbers.size() / stride();
    }

    public long cycle(int ordinal) {
      return numbers.at(ordinal * stride());
    }

    public List<Long> values(int ordinal) {
      return IntStream.range(1, stride())
          .mapToObj(i -> numbers.at(ordinal * stride() + i))
          .toList();
    }
  }

  private final Map<String, Tokens> channels = new LinkedHashMap<>();
  private final Diagnostics diagnostics;
  private Location at;

  private TraceFile(String name, Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    at = Location.ofFile(name);
  }

  /** Whether a file that begins with this text is a trace. */
  public static boolean isTrace(String start) {
    return start.stripLeading().startsWith(TracedChannel.HEADING);
  }

  /** Reads the lines, or rejects the first that is wrong. */
  public static TraceFile read(String name, Iterator<String> lines, Diagnostics diagnostics) {
    var trace = new TraceFile(name, diagnostics);
    boolean hasHeading = false;
    for (int number = 1; lines.hasNext(); number++) {
      String line = lines.next();
      trace.at = new Location(name, number, 1, line);
      if (line.isBlank() || line.stripLeading().startsWith("#")) {
        continue;
      }
      List<String> words = List.of(SPACE.split(line.strip(), -1));
      if (!hasHeading) {
        trace.checkHeading(String.join(" ", words));
        hasHeading = true;
      } else if (words.get(0).equals(TracedChannel.DECLARATION)) {
        trace.declare(words);
      } else {
        trace.add(words);
      }
    }
    if (trace.channels.isEmpty()) {
      throw trace.reject("this trace declares no channel");
    }
    return trace;
  }

  /** By name, as they were declared. */
  public Map<String, Tokens> channels() {
    return channels;
  }

  private void checkHeading(String line) {
    String expected = TracedChannel.HEADING + " " + TracedChannel.VERSION;
    if (!line.equals(expected)) {
      throw reject(
          isTrace(line)
              ? "expected '" + expected + "'; a later version needs a later lidc"
              : "this is no trace, as it does not begin with '" + expected + "'");
    }
  }

  private void declare(List<String> words) {
    TracedChannel.Kind kind =
        Stream.of(TracedChannel.Kind.values())
            .filter(known -> words.size() > 2 && known.word().equals(words.get(2)))
            .findFirst()
            .orElseThrow(() -> reject("expected 'channel NAME in|out|array|inner FIELD...'"));
    var channel = new TracedChannel(words.get(1), kind, words.subList(3, words.size()));
    if (channels.putIfAbsent(channel.name(), new Tokens(channel, new Spool())) != null) {
      throw reject("the channel '" + channel.name() + "' is declared twice");
    }
  }

  private void add(List<String> words) {
    Tokens tokens = words.size() < 2 ? null : channels.get(words.get(1));
    if (tokens == null) {
      throw reject("expected a cycle, and then a channel that has been declared");
    }
    int fields = tokens.channel().fields().size();
    if (words.size() != 2 + fields) {
      throw reject(
          "a token of '%s' has %d values, not %d"
              .formatted(words.get(1), fields, words.size() - 2));
    }
    var numbers = new ArrayList<>(words);
    numbers.remove(1);
    for (String number : numbers) {
      try {
        tokens.numbers().append(Long.parseUnsignedLong(number));
      } catch (NumberFormatException e) {
        throw reject("'" + number + "' is no unsigned decimal number of at most 64 bits");
      }
    }
  }

  private InputRejectedException reject(String message) {
    return diagnostics.fatal(at, message);
  }
}
