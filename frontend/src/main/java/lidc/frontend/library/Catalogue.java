package lidc.frontend.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Says which source file defines each function, so that no other has to be read. */
final class Catalogue {
  private static final String FLOAT_TWIN = "[f]";

  /** The header that sets a file's floating type. */
  enum Precision {
    DOUBLE("double.h"),
    SINGLE("single.h");

    final String header;

    Precision(String header) {
      this.header = header;
    }
  }

  record Source(String file, Precision precision) {}

  private Catalogue() {}

  /** The source of each function, by name. */
  static Map<String, Source> read() {
    var sources = new LinkedHashMap<String, Source>();
    for (String line : text().lines().filter(line -> !line.startsWith("#")).toList()) {
      List<String> words = List.of(line.split(" +"));
      String file = words.get(0);
      for (String word : words.subList(1, words.size())) {
        sources.put(word.replace(FLOAT_TWIN, ""), new Source(file, Precision.DOUBLE));
        if (word.endsWith(FLOAT_TWIN)) {
          sources.put(word.replace(FLOAT_TWIN, "f"), new Source(file, Precision.SINGLE));
        }
      }
    }
    return Collections.unmodifiableMap(sources);
  }

  private static String text() {
    try (InputStream in = requireNonNull(Catalogue.class.getResourceAsStream("catalogue.txt"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }
}
