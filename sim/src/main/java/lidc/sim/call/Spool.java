package lidc.sim.call;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A list of numbers that only grows, and that keeps two pages of them in memory and the rest in a
 * temporary file. Reading is quick in rising order. A fault of that file is an {@link
 * UncheckedIOException}.
 */
public final class Spool extends AbstractList<Long> {
  private static final int PAGE = 1 << 15;
  private static final int FIRST_CAPACITY = 16;

  /** Closes the files of spools that are no longer reachable; a short run never starts it. */
  private static final class Closing {
    static final Cleaner CLEANER = Cleaner.create();
  }

  private long[] tail = new long[FIRST_CAPACITY];
  private long[] read = {};
  private int readPage = -1;
  private int size;
  private int stored;
  private @Nullable FileChannel file;

  public void append(long value) {
    if (size - stored == PAGE) {
      store();
    } else if (size - stored == tail.length) {
      tail = Arrays.copyOf(tail, 2 * tail.length);
    }
    tail[size - stored] = value;
    size = Math.incrementExact(size);
  }

  public long at(int index) {
    Objects.checkIndex(index, size);
    if (index >= stored) {
      return tail[index - stored];
    }
    if (index / PAGE != readPage) {
      load(index / PAGE);
    }
    return read[index % PAGE];
  }

  @Override
  public Long get(int index) {
    return at(index);
  }

  @Override
  public int size() {
    return size;
  }

  private void store() {
    ByteBuffer bytes = ByteBuffer.allocate(PAGE * Long.BYTES);
    bytes.asLongBuffer().put(tail);
    try {
      if (file == null) {
        file = open();
      }
      while (bytes.hasRemaining()) {
        file.write(bytes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    stored += PAGE;
  }

  private FileChannel open() throws IOException {
    FileChannel opened =
        FileChannel.open(
            Files.createTempFile("lidc", ".spool"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    Closing.CLEANER.register(this, () -> close(opened));
    return opened;
  }

  private static void close(FileChannel channel) {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void load(int page) {
    ByteBuffer bytes = ByteBuffer.allocate(PAGE * Long.BYTES);
    try {
      while (bytes.hasRemaining()) {
        if (requireNonNull(file).read(bytes, (long) page * bytes.capacity() + bytes.position())
            < 0) {
          throw new IOException("a temporary file has been cut short");
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    read = read.length == 0 ? new long[PAGE] : read;
    bytes.flip().asLongBuffer().get(read);
    readPage = page;
  }
}
