package lidc.bench;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The verdict on each seed of a campaign. If it has a file, a later run goes on from there. */
final class SeedLog {
  /** A line without its end was cut off, and does not count. */
  private static final Pattern LINE = Pattern.compile("(?m)^(-?\\d{1,18}) (.+);$");

  private final @Nullable Path file;
  private final Map<Long, String> verdicts = new TreeMap<>();

  /** {@code campaign} names the inputs that the seeds stand for; a file of others is refused. */
  SeedLog(@Nullable Path file, String campaign) throws IOException {
    this.file = file;
    String heading = "lidc campaign 1: " + campaign + "\n";
    if (file != null && Files.exists(file)) {
      String text = Files.readString(file);
      if (!text.startsWith(heading)) {
        throw new IOException(file + " is not the log of this campaign (" + campaign + ")");
      }
      for (Matcher line = LINE.matcher(text); line.find(); ) {
        verdicts.put(Long.valueOf(line.group(1)), line.group(2));
      }
      append(text.endsWith("\n") ? "" : "\n");
    } else {
      append(heading);
    }
  }

  /** The seeds of a range that have no verdict yet. */
  synchronized long[] open(long from, long count) {
    return LongStream.range(from, from + count).filter(s -> !verdicts.containsKey(s)).toArray();
  }

  /** {@code verdict} is a few words on one line. */
  synchronized void record(long seed, String verdict) throws IOException {
    verdicts.put(seed, verdict);
    append(seed + " " + verdict + ";\n");
  }

  /** How many seeds of a range have each verdict. */
  synchronized Map<String, Long> tally(long from, long count) {
    var tally = new TreeMap<String, Long>();
    verdicts.forEach(
        (seed, verdict) -> {
          if (seed >= from && seed - from < count) {
            tally.merge(verdict, 1L, Long::sum);
          }
        });
    return tally;
  }

  private void append(String text) throws IOException {
    if (file != null) {
      Files.writeString(file, text, CREATE, APPEND);
    }
  }
}
