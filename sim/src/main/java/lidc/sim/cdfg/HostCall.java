package lidc.sim.cdfg;

import java.nio.charset.StandardCharsets;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;

/**
 * One call of a {@link HostFunction}: its arguments, and memory as seen from the calling line. A C
 * string is a Java string with one char for each byte.
 */
public final class HostCall {
  private final String callee;
  private final long[] arguments;
  private final Location location;
  private final AddressSpace memory;

  HostCall(String callee, long[] arguments, Location location, AddressSpace memory) {
    this.callee = callee;
    this.arguments = arguments;
    this.location = location;
    this.memory = memory;
  }

  public Location location() {
    return location;
  }

  public long[] arguments() {
    return arguments.clone();
  }

  public long argument(int index) {
    if (index >= arguments.length) {
      throw fault("too few arguments");
    }
    return arguments[index];
  }

  public int intArgument(int index) {
    return (int) argument(index);
  }

  /** A {@code size_t} argument that counts bytes of memory. */
  public int sizeArgument(int index) {
    return size(argument(index));
  }

  public int size(long bytes) {
    if (bytes < 0 || bytes > AddressSpace.CAPACITY) {
      throw fault("no object has " + Long.toUnsignedString(bytes) + " bytes");
    }
    return (int) bytes;
  }

  public String stringArgument(int index) {
    return string(argument(index), -1);
  }

  /** The string at {@code pointer}, cut at {@code limit} bytes, which has no sign. */
  public String string(long pointer, long limit) {
    var text = new StringBuilder();
    for (long i = 0; i != limit; i++) {
      int character = character(pointer + i);
      if (character == 0) {
        break;
      }
      text.append((char) character);
    }
    return text.toString();
  }

  public int character(long pointer) {
    return memory.character(pointer, 1, location);
  }

  public int wideCharacter(long pointer) {
    return memory.character(pointer, Integer.BYTES, location);
  }

  /** Writes a string and its terminator. */
  public void writeString(long pointer, String text) {
    write(pointer, (text + '\0').getBytes(StandardCharsets.ISO_8859_1));
  }

  public long load(long pointer, int size) {
    return memory.load(pointer, size, location);
  }

  public void store(long pointer, int size, long value) {
    memory.store(pointer, size, value, location);
  }

  public byte[] read(long pointer, int size) {
    return memory.read(pointer, size, location);
  }

  public void write(long pointer, byte[] bytes) {
    memory.write(pointer, bytes, location);
  }

  /** A fault that ends the run at the calling line; the caller throws it. */
  public CheckFailedException fault(String message) {
    return AddressSpace.fault(location, callee + ": " + message);
  }
}
