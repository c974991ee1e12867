package lidc.frontend.preprocess;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** Finds and reads the files of one translation unit: the user's first, then those we ship. */
final class Headers {
  /** What the name of a shipped header starts with in a message. */
  static final String SHIPPED = "<lidc>/";

  /**
   * A file that has been read.
   *
   * @param identity the same for all names of one file
   * @param path null unless it is one of the user's
   */
  record Header(TextFile text, String identity, @Nullable Path path) {}

  private final List<Path> folders;
  private final Diagnostics diagnostics;
  private final Map<String, Header> byName = new HashMap<>();
  private final Map<String, Path> userFiles = new LinkedHashMap<>();

  Headers(List<Path> folders, Diagnostics diagnostics) {
    this.folders = folders;
    this.diagnostics = diagnostics;
  }

  List<Path> userFiles() {
    return List.copyOf(userFiles.values());
  }

  /** Whether {@link #find} would succeed. Nothing is read. */
  boolean exists(String name, @Nullable Path beside) {
    return search(name, beside) != null || resource(name) != null;
  }

  /** Looks in the folder of the file {@code beside}, if given, then along the search path. */
  @Nullable Header find(String name, @Nullable Path beside, Location request) {
    Path path = search(name, beside);
    return path == null ? shipped(name) : read(path, request);
  }

  Header read(Path path, Location request) {
    Header header =
        byName.computeIfAbsent(
            path.toString(),
            name -> new Header(TextFile.read(path, request, diagnostics), identity(path), path));
    userFiles.putIfAbsent(header.identity(), path);
    return header;
  }

  @Nullable Header shipped(String name) {
    Header known = byName.get(SHIPPED + name);
    URL resource = known == null ? resource(name) : null;
    if (resource == null) {
      return known;
    }
    var header = new Header(TextFile.of(SHIPPED + name, bytes(resource)), SHIPPED + name, null);
    byName.put(SHIPPED + name, header);
    return header;
  }

  static byte[] shippedText(String name) {
    return bytes(requireNonNull(resource(name)));
  }

  private static byte[] bytes(URL resource) {
    try (InputStream stream = resource.openStream()) {
      return stream.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static @Nullable URL resource(String name) {
    if (name.contains("..") || !(name.endsWith(".h") || name.endsWith(".c"))) {
      return null;
    }
    String folder = name.startsWith("library/") ? "/lidc/frontend/" : "include/";
    return Headers.class.getResource(folder + name);
  }

  private @Nullable Path search(String name, @Nullable Path beside) {
    var candidates = new ArrayList<Path>();
    try {
      Path file = Path.of(name);
      if (beside != null || file.isAbsolute()) {
        candidates.add(beside == null ? file : beside.resolveSibling(file));
      }
      folders.forEach(folder -> candidates.add(folder.resolve(file)));
    } catch (InvalidPathException e) {
      return null;
    }
    return candidates.stream().filter(Files::isRegularFile).findFirst().orElse(null);
  }

  private static String identity(Path path) {
    try {
      return path.toRealPath().toString();
    } catch (IOException e) {
      return path.toString(); // a pipe has no real path
    }
  }
}
