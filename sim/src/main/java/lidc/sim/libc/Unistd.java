package lidc.sim.libc;

import lidc.sim.cdfg.HostCall;
import lidc.sim.cdfg.HostFunction;
import org.jspecify.annotations.Nullable;

/** Input and output by descriptor: {@code <unistd.h>}, {@code <fcntl.h>} and {@code stat}. */
final class Unistd implements Header {
  /** Where x86-64 Linux keeps {@code st_size} in a {@code struct stat}. */
  private static final int SIZE_OFFSET = 48;

  private final FileTable files;

  Unistd(FileTable files) {
    this.files = files;
  }

  @Override
  public @Nullable HostFunction find(String name) {
    return switch (name) {
      case "open" -> call -> files.open(call.stringArgument(0), call.intArgument(1));
      case "creat" ->
          call ->
              files.open(
                  call.stringArgument(0),
                  FileTable.O_WRONLY | FileTable.O_CREAT | FileTable.O_TRUNC);
      case "close" -> call -> files.close(call.intArgument(0));
      case "read" -> this::read;
      case "write" -> this::write;
      case "lseek" -> call -> file(call).seek(call.argument(1), call.intArgument(2));
      case "fstat" -> call -> status(call, call.intArgument(0));
      case "stat" -> this::statusByName;
      case "unlink" -> call -> files.remove(call.stringArgument(0));
      case "isatty" -> call -> 0;
      default -> null;
    };
  }

  private OpenFile file(HostCall call) {
    return files.get(call.intArgument(0));
  }

  private long read(HostCall call) {
    OpenFile file = file(call);
    file.clearFlags();
    byte[] bytes = file.read(call.sizeArgument(2), CharacterSource.END);
    call.write(call.argument(1), bytes);
    return file.hasFailed() ? -1 : bytes.length;
  }

  private long write(HostCall call) {
    byte[] bytes = call.read(call.argument(1), call.sizeArgument(2));
    return files.write(call.intArgument(0), bytes) && file(call).flush() ? bytes.length : -1;
  }

  private long statusByName(HostCall call) {
    int descriptor = files.open(call.stringArgument(0), FileTable.O_RDONLY);
    return status(call, descriptor) < 0 ? -1 : files.close(descriptor);
  }

  /** Fills in the size, and clears the members before it. */
  private long status(HostCall call, int descriptor) {
    if (!files.isOpen(descriptor)) {
      return -1;
    }
    call.write(call.argument(1), new byte[SIZE_OFFSET]);
    call.store(call.argument(1) + SIZE_OFFSET, Long.BYTES, files.get(descriptor).size());
    return 0;
  }
}
