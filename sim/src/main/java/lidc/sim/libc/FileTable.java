package lidc.sim.libc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The program's open files, by descriptor. Flags have Linux's values. */
final class FileTable {
  static final int STDIN = 0;
  static final int STDOUT = 1;
  static final int STDERR = 2;
  static final int O_RDONLY = 0;
  static final int O_WRONLY = 1;
  static final int O_RDWR = 2;
  static final int O_CREAT = 0x40;
  static final int O_EXCL = 0x80;
  static final int O_TRUNC = 0x200;
  static final int O_APPEND = 0x400;
  private static final int ACCESS_MODE = 3;

  private final Map<Integer, OpenFile> files = new TreeMap<>();
  private final Path directory;
  private final Consumer<Path> onInput;
  private final Set<Path> written = new HashSet<>();
  private final Errno errno;
  private final OpenFile closed;
  private @Nullable ByteArrayOutputStream copy;

  FileTable(Console console, Errno errno) {
    this.directory = console.directory();
    this.onInput = console.onInput();
    this.errno = errno;
    closed = new OpenFile(null, null, null, false, errno);
    files.put(STDIN, new OpenFile(console.in(), null, null, false, errno));
    files.put(STDOUT, new OpenFile(null, console.out(), null, false, errno));
    files.put(STDERR, new OpenFile(null, console.err(), null, false, errno));
  }

  /** The file of a descriptor; for a bad descriptor, one on which all reads and writes fail. */
  OpenFile get(int descriptor) {
    return files.getOrDefault(descriptor, closed);
  }

  boolean isOpen(int descriptor) {
    return files.containsKey(descriptor);
  }

  /** Gives the lowest free descriptor, or -1. */
  int open(String name, int flags) {
    boolean reads = (flags & ACCESS_MODE) != O_WRONLY;
    boolean writes = (flags & ACCESS_MODE) != O_RDONLY;
    var options = EnumSet.noneOf(StandardOpenOption.class);
    if (reads) {
      options.add(StandardOpenOption.READ);
    }
    if (writes) {
      options.add(StandardOpenOption.WRITE);
    }
    if ((flags & O_CREAT) != 0) {
      options.add(
          (flags & O_EXCL) != 0 ? StandardOpenOption.CREATE_NEW : StandardOpenOption.CREATE);
    }
    if ((flags & O_TRUNC) != 0) {
      options.add(StandardOpenOption.TRUNCATE_EXISTING);
    }
    try {
      SeekableByteChannel channel = Files.newByteChannel(path(name), options);
      if (writes) {
        written.add(path(name));
      } else if (!written.contains(path(name))) {
        onInput.accept(path(name));
      }
      InputStream in = reads ? Channels.newInputStream(channel) : null;
      OutputStream out = writes ? Channels.newOutputStream(channel) : null;
      return add(new OpenFile(in, out, channel, (flags & O_APPEND) != 0, errno));
    } catch (IOException e) {
      return errno.set(e);
    }
  }

  private int add(OpenFile file) {
    int descriptor = 0;
    while (files.putIfAbsent(descriptor, file) != null) {
      descriptor++;
    }
    return descriptor;
  }

  /** Writes to a descriptor. Standard error is not buffered, and waits for standard output. */
  boolean write(int descriptor, byte[] bytes) {
    if (descriptor == STDOUT && copy != null) {
      copy.writeBytes(bytes);
    }
    if (descriptor != STDERR) {
      return get(descriptor).write(bytes);
    }
    get(STDOUT).flush();
    return get(STDERR).write(bytes) && get(STDERR).flush();
  }

  /** Sends what is written to standard output to {@code copy} too; null ends that. */
  void copyOutputTo(@Nullable ByteArrayOutputStream copy) {
    this.copy = copy;
  }

  int close(int descriptor) {
    OpenFile file = files.remove(descriptor);
    if (file == null) {
      return errno.set(Errno.EBADF);
    }
    return file.close() ? 0 : -1;
  }

  int remove(String name) {
    try {
      Files.delete(path(name));
      return 0;
    } catch (IOException e) {
      return errno.set(e);
    }
  }

  int rename(String from, String to) {
    try {
      Files.move(path(from), path(to), StandardCopyOption.REPLACE_EXISTING);
      return 0;
    } catch (IOException e) {
      return errno.set(e);
    }
  }

  void flushConsole() {
    get(STDOUT).flush();
  }

  void flushAll() {
    files.values().forEach(OpenFile::flush);
  }

  void closeAll() {
    files.values().forEach(OpenFile::close);
    files.clear();
  }

  private Path path(String name) throws NoSuchFileException {
    if (name.isEmpty()) {
      throw new NoSuchFileException(name);
    }
    try {
      return directory.resolve(new String(name.getBytes(ISO_8859_1), UTF_8));
    } catch (InvalidPathException e) {
      throw new NoSuchFileException(name, null, e.getReason());
    }
  }
}
