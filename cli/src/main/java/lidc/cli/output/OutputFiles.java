package lidc.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * The files of one run. Each is written beside its place, and all move there on {@link #commit}, so
 * a run that fails leaves the old ones as they were. Standard output waits too; devices and pipes
 * are written directly, and only they may take two results.
 */
public final class OutputFiles implements AutoCloseable {
  /** The name that means standard output. */
  public static final String STANDARD_OUTPUT = "-";

  private static final AtomicLong DRAFTS = new AtomicLong();

  /** Two results were given one place, which is a fault of the command line. */
  public static final class ClashException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private ClashException(String name) {
      super("two results would go to '" + name + "'");
    }
  }

  private record Draft(String name, Path draft, Path place) {}

  private final PrintStream out;
  private final Diagnostics diagnostics;
  private final List<Path> inputs = new ArrayList<>();
  private final List<Draft> drafts = new ArrayList<>();
  private final Set<String> products = new HashSet<>();
  private @Nullable Runnable forStandardOutput;

  public OutputFiles(PrintStream out, Diagnostics diagnostics) {
    this.out = out;
    this.diagnostics = diagnostics;
  }

  /** Names the inputs of the run, which no output may replace. */
  public synchronized void protect(List<Path> files) {
    inputs.addAll(files);
  }

  /**
   * Writes a file that later steps build on, and that {@link #dropProducts} therefore withholds.
   */
  public void writeProduct(String name, String text) {
    write(name, text);
    products.add(name);
  }

  /** As {@link #reserve}, for a product. */
  public Path reserveProduct(String name) {
    products.add(name);
    return reserve(name);
  }

  /** Keeps only the reports, so that make does not take a build that failed a check for done. */
  public void dropProducts() {
    drop(products::contains);
  }

  /** Forgets all that was written so far. */
  public void dropAll() {
    drop(name -> true);
  }

  private void drop(Predicate<String> names) {
    drafts.stream()
        .filter(file -> names.test(file.name()))
        .forEach(file -> file.draft().toFile().delete());
    drafts.removeIf(file -> names.test(file.name()));
    if (names.test(STANDARD_OUTPUT)) {
      forStandardOutput = null;
    }
  }

  public void write(String name, String text) {
    write(name, text.getBytes(UTF_8));
  }

  public void write(String name, Json document) {
    if (name.equals(STANDARD_OUTPUT)) {
      holdForStandardOutput(() -> document.printTo(out));
      return;
    }
    try {
      document.printTo(
          new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(reserve(name)), UTF_8)));
    } catch (IOException e) {
      throw failure(name, e);
    }
  }

  public void write(String name, byte[] contents) {
    if (name.equals(STANDARD_OUTPUT)) {
      holdForStandardOutput(() -> out.writeBytes(contents));
      return;
    }
    try {
      Files.write(reserve(name), contents);
    } catch (IOException e) {
      throw failure(name, e);
    }
  }

  private void holdForStandardOutput(Runnable writing) {
    if (forStandardOutput != null) {
      throw new ClashException(STANDARD_OUTPUT);
    }
    forStandardOutput = writing;
  }

  /** Work that may write a file as it goes. */
  public interface Streaming<T> {
    T run(@Nullable Writer out) throws IOException;
  }

  /** Does the work with a writer for the file {@code name}, or without one if that is null. */
  public <T> T stream(@Nullable String name, Streaming<T> work) {
    try (Writer writer = name == null ? null : new NamedWriter(name)) {
      return work.run(writer);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Blames its own file for a failure, when several are being written. */
  private final class NamedWriter extends Writer {
    private final String name;
    private final Writer file;

    NamedWriter(String name) {
      this.name = name;
      try {
        file = Files.newBufferedWriter(reserve(name));
      } catch (IOException e) {
        throw failure(name, e);
      }
    }

    @Override
    public void write(char[] text, int from, int length) {
      try {
        file.write(text, from, length);
      } catch (IOException e) {
        throw failure(name, e);
      }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
      try {
        file.close();
      } catch (IOException e) {
        throw failure(name, e);
      }
    }
  }

  /** Where to write what will become the file {@code name}. */
  public Path reserve(String name) {
    try {
      Path place = Path.of(name).toAbsolutePath();
      if (Files.isDirectory(place)) {
        throw new FileSystemException(name, null, "it is a folder");
      }
      if (Files.exists(place) && !Files.isRegularFile(place)) {
        return place;
      }
      place = vacantPlace(name, place);
      Path draft =
          Files.createFile(
              place.resolveSibling(
                  ".lidc-" + ProcessHandle.current().pid() + "-" + DRAFTS.incrementAndGet()));
      draft.toFile().deleteOnExit();
      drafts.add(new Draft(name, draft, place));
      return draft;
    } catch (IOException e) {
      throw failure(name, e);
    }
  }

  /** The real path of a file, which must be neither an input nor another output. */
  private Path vacantPlace(String name, Path file) throws IOException {
    boolean exists = Files.exists(file);
    Path place =
        exists
            ? file.toRealPath()
            : requireNonNull(file.getParent()).toRealPath().resolve(file.getFileName());
    for (Path input : inputs) {
      if (exists && Files.exists(input) && Files.isSameFile(input, place)) {
        throw new FileSystemException(name, null, "it is an input");
      }
    }
    if (drafts.stream().anyMatch(other -> other.place().equals(place))) {
      throw new ClashException(name);
    }
    return place;
  }

  /** Standard output comes first, as it may fail, and the files then stay as they were. */
  public void commit() {
    if (forStandardOutput != null) {
      forStandardOutput.run();
    }
    out.flush();
    for (Draft file : drafts) {
      try {
        if (Files.exists(file.place())
            && Files.getFileAttributeView(file.place(), PosixFileAttributeView.class) != null) {
          Files.setPosixFilePermissions(file.draft(), Files.getPosixFilePermissions(file.place()));
        }
        Files.move(file.draft(), file.place(), StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException e) {
        throw failure(file.name(), e);
      }
    }
    drafts.clear();
  }

  /** Reports that the file {@code name} could not be written; the caller throws the result. */
  public InputRejectedException failure(String name, IOException cause) {
    return diagnostics.fatal(Location.ofFile(name), "cannot write this file: " + reason(cause));
  }

  /** Why a file cannot be written, in a few words. */
  public static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "its folder does not exist";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    return String.valueOf(
        cause instanceof FileSystemException refusal ? refusal.getReason() : cause.getMessage());
  }

  /** Drops whatever was not committed. */
  @Override
  public void close() {
    dropAll();
  }
}
