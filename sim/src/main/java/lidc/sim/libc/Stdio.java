package lidc.sim.libc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.source.Location;
import lidc.sim.cdfg.AddressSpace;
import lidc.sim.cdfg.AddressSpace.Layout;
import lidc.sim.cdfg.HostCall;
import lidc.sim.cdfg.HostFunction;
import org.jspecify.annotations.Nullable;

/** {@code <stdio.h>} but for formats. A {@code FILE} is an empty object tied to a descriptor. */
final class Stdio implements Header {
  private static final int EOF = CharacterSource.END;
  private static final Layout STREAM = Layout.unsized("a FILE");

  private final FileTable files;
  private final AddressSpace memory;
  private final Errno errno;
  private final Map<Long, Integer> descriptors = new HashMap<>();

  /** Fills in those of the standard streams whose addresses {@code variables} has. */
  Stdio(FileTable files, AddressSpace memory, Errno errno, Map<String, Long> variables) {
    this.files = files;
    this.memory = memory;
    this.errno = errno;
    List<String> standard = List.of("stdin", "stdout", "stderr");
    for (int descriptor = 0; descriptor < standard.size(); descriptor++) {
      Long variable = variables.get(standard.get(descriptor));
      if (variable != null) {
        memory.store(variable, Long.BYTES, stream(descriptor), Location.NONE);
      }
    }
  }

  @Override
  public @Nullable HostFunction find(String name) {
    return switch (name) {
      case "fopen" -> this::open;
      case "fdopen" -> call -> stream(call.intArgument(0));
      case "fileno" -> call -> descriptor(call, 0);
      case "fclose" -> this::close;
      case "fflush" -> this::flush;
      // Buffering changes when output appears, but not what it is.
      case "setbuf", "setvbuf" -> call -> 0;
      case "putchar" -> call -> put(FileTable.STDOUT, call.intArgument(0));
      case "putc", "fputc" -> call -> put(descriptor(call, 1), call.intArgument(0));
      case "puts" -> call -> print(FileTable.STDOUT, call.stringArgument(0) + "\n");
      case "fputs" -> call -> print(descriptor(call, 1), call.stringArgument(0)) < 0 ? EOF : 1;
      case "perror" -> this::printError;
      case "fwrite" -> this::write;
      case "getchar" -> call -> file(FileTable.STDIN).read();
      case "getc", "fgetc" -> call -> file(call, 0).read();
      case "ungetc" -> this::unread;
      case "fgets" -> this::readLine;
      case "fread" -> this::read;
      case "fseek" ->
          call -> Math.min(file(call, 0).seek(call.argument(1), call.intArgument(2)), 0);
      case "ftell" -> call -> file(call, 0).tell();
      case "fgetpos" -> this::storePosition;
      case "fsetpos" ->
          call -> Math.min(file(call, 0).seek(call.load(call.argument(1), Long.BYTES), 0), 0);
      case "rewind" -> Header.procedure(this::rewind);
      case "feof" -> call -> file(call, 0).isAtEnd() ? 1 : 0;
      case "ferror" -> call -> file(call, 0).hasFailed() ? 1 : 0;
      case "clearerr" -> Header.procedure(call -> file(call, 0).clearFlags());
      case "remove" -> call -> files.remove(call.stringArgument(0));
      case "rename" -> call -> files.rename(call.stringArgument(0), call.stringArgument(1));
      default -> null;
    };
  }

  /** The descriptor behind a {@code FILE *} argument. */
  int descriptor(HostCall call, int index) {
    long stream = call.argument(index);
    Integer descriptor = descriptors.get(stream);
    if (descriptor == null) {
      throw call.fault(stream == 0 ? "the FILE pointer is null" : "the FILE is not open");
    }
    return descriptor;
  }

  OpenFile file(int descriptor) {
    return files.get(descriptor);
  }

  OpenFile file(HostCall call, int index) {
    return files.get(descriptor(call, index));
  }

  /** Writes a string, and gives its length or -1. */
  int print(int descriptor, String text) {
    return files.write(descriptor, text.getBytes(ISO_8859_1)) ? text.length() : EOF;
  }

  private long stream(int descriptor) {
    if (descriptor < 0) {
      return 0;
    }
    long stream = memory.allocate(0, STREAM, Location.NONE);
    descriptors.put(stream, descriptor);
    return stream;
  }

  private long open(HostCall call) {
    String mode = call.stringArgument(1);
    if (!mode.matches("[rwa].*")) {
      return stream(errno.set(Errno.EINVAL));
    }
    boolean reads = mode.startsWith("r");
    int flags =
        mode.contains("+") ? FileTable.O_RDWR : reads ? FileTable.O_RDONLY : FileTable.O_WRONLY;
    if (!reads) {
      flags |= FileTable.O_CREAT | (mode.startsWith("w") ? FileTable.O_TRUNC : FileTable.O_APPEND);
      flags |= mode.contains("x") ? FileTable.O_EXCL : 0;
    }
    return stream(files.open(call.stringArgument(0), flags));
  }

  private long close(HostCall call) {
    int descriptor = descriptor(call, 0);
    descriptors.remove(call.argument(0));
    memory.release(call.argument(0));
    return files.close(descriptor);
  }

  private long flush(HostCall call) {
    if (call.argument(0) == 0) {
      files.flushAll();
      return 0;
    }
    return file(call, 0).flush() ? 0 : EOF;
  }

  private int put(int descriptor, int character) {
    return files.write(descriptor, new byte[] {(byte) character}) ? character & 0xff : EOF;
  }

  private long printError(HostCall call) {
    String prefix = call.argument(0) == 0 ? "" : call.stringArgument(0);
    String cause = Errno.describe(errno.get());
    return print(FileTable.STDERR, (prefix.isEmpty() ? cause : prefix + ": " + cause) + "\n");
  }

  private long write(HostCall call) {
    int size = call.size(Heap.product(call.argument(1), call.argument(2)));
    boolean written = files.write(descriptor(call, 3), call.read(call.argument(0), size));
    return written && size > 0 ? call.argument(2) : 0;
  }

  private long read(HostCall call) {
    int size = call.size(Heap.product(call.argument(1), call.argument(2)));
    byte[] bytes = file(call, 3).read(size, EOF);
    call.write(call.argument(0), bytes);
    return size == 0 ? 0 : bytes.length / call.argument(1);
  }

  private long unread(HostCall call) {
    int character = call.intArgument(0);
    if (character == EOF) {
      return EOF;
    }
    file(call, 1).unread(character);
    return character & 0xff;
  }

  private long readLine(HostCall call) {
    int room = call.intArgument(1);
    byte[] line = file(call, 2).read(room - 1L, '\n');
    if (line.length == 0 && room != 1) {
      return 0;
    }
    call.write(call.argument(0), Arrays.copyOf(line, line.length + 1));
    return call.argument(0);
  }

  private long storePosition(HostCall call) {
    long position = file(call, 0).tell();
    call.store(call.argument(1), Long.BYTES, position);
    return Math.min(position, 0);
  }

  private void rewind(HostCall call) {
    OpenFile file = file(call, 0);
    file.seek(0, 0);
    file.clearFlags();
  }
}
