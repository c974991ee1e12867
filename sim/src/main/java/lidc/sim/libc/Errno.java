package lidc.sim.libc;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import lidc.ir.source.Location;
import lidc.sim.cdfg.AddressSpace;
import lidc.sim.cdfg.AddressSpace.Layout;

/** The program's {@code errno}, with Linux's numbers. */
final class Errno {
  static final int ENOENT = 2;
  static final int EIO = 5;
  static final int EBADF = 9;
  static final int ENOMEM = 12;
  static final int EACCES = 13;
  static final int EEXIST = 17;
  static final int EINVAL = 22;
  static final int ESPIPE = 29;
  static final int EDOM = 33;
  static final int ERANGE = 34;

  private final AddressSpace memory;
  private final long address;

  /** The {@code address} is null if the program does not declare the variable. */
  Errno(AddressSpace memory, long address) {
    this.memory = memory;
    this.address =
        address != 0
            ? address
            : memory.allocate(Integer.BYTES, Layout.unsized("'errno'"), Location.NONE);
  }

  int get() {
    return (int) memory.load(address, Integer.BYTES, Location.NONE);
  }

  /** Sets the variable, and gives -1, which is how most functions fail. */
  int set(int code) {
    memory.store(address, Integer.BYTES, code, Location.NONE);
    return -1;
  }

  int set(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return set(ENOENT);
    }
    if (cause instanceof AccessDeniedException) {
      return set(EACCES);
    }
    return set(cause instanceof FileAlreadyExistsException ? EEXIST : EIO);
  }

  static String describe(int code) {
    return switch (code) {
      case 0 -> "Success";
      case ENOENT -> "No such file or directory";
      case EIO -> "Input/output error";
      case EBADF -> "Bad file descriptor";
      case ENOMEM -> "Cannot allocate memory";
      case EACCES -> "Permission denied";
      case EEXIST -> "File exists";
      case EINVAL -> "Invalid argument";
      case ESPIPE -> "Illegal seek";
      case EDOM -> "Numerical argument out of domain";
      case ERANGE -> "Numerical result out of range";
      default -> "Unknown error " + code;
    };
  }
}
