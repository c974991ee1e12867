package lidc.sim.libc;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A buffered file or console stream. No method throws: a failure sets {@code errno} and the error
 * flag, as in C. At most one of the two buffers holds anything.
 */
final class OpenFile implements CharacterSource {
  private static final int BUFFER_BYTES = 8192;
  private static final int SEEK_SET = 0;
  private static final int SEEK_CUR = 1;
  private static final int SEEK_END = 2;

  private final @Nullable InputStream in;
  private final @Nullable OutputStream out;
  private final @Nullable SeekableByteChannel channel;
  private final boolean appends;
  private final Errno errno;
  private final ByteArrayOutputStream unwritten = new ByteArrayOutputStream();
  private byte[] unread = new byte[0];
  private int taken;
  private boolean atEnd;
  private boolean failed;

  /** A console stream has no {@code channel}: it cannot seek, and is never really closed. */
  OpenFile(
      @Nullable InputStream in,
      @Nullable OutputStream out,
      @Nullable SeekableByteChannel channel,
      boolean appends,
      Errno errno) {
    this.in = in;
    this.out = out;
    this.channel = channel;
    this.appends = appends;
    this.errno = errno;
  }

  boolean isAtEnd() {
    return atEnd;
  }

  boolean hasFailed() {
    return failed;
  }

  void clearFlags() {
    atEnd = false;
    failed = false;
  }

  @Override
  public int peek(int ahead) {
    while (taken + ahead >= unread.length) {
      if (!fill()) {
        return END;
      }
    }
    return Byte.toUnsignedInt(unread[taken + ahead]);
  }

  @Override
  public void skip(int count) {
    taken += count;
  }

  private boolean fill() {
    if (in == null) {
      return fail(Errno.EBADF);
    }
    flush();
    int kept = unread.length - taken;
    byte[] buffer = Arrays.copyOfRange(unread, taken, unread.length + BUFFER_BYTES);
    try {
      int count = in.read(buffer, kept, BUFFER_BYTES);
      atEnd = count < 0;
      unread = Arrays.copyOf(buffer, kept + Math.max(count, 0));
      taken = 0;
      return !atEnd;
    } catch (IOException e) {
      return fail(Errno.EIO);
    }
  }

  int read() {
    int next = peek(0);
    if (next != END) {
      taken++;
    }
    return next;
  }

  /** Reads up to {@code count} bytes; fewer only at the end, or after {@code delimiter}. */
  byte[] read(long count, int delimiter) {
    var bytes = new ByteArrayOutputStream();
    while (bytes.size() < count && peek(0) != END) {
      int next = read();
      bytes.write(next);
      if (next == delimiter) {
        break;
      }
    }
    return bytes.toByteArray();
  }

  void unread(int character) {
    if (taken == 0) {
      byte[] longer = new byte[unread.length + 1];
      System.arraycopy(unread, 0, longer, 1, unread.length);
      unread = longer;
      taken = 1;
    }
    unread[--taken] = (byte) character;
    atEnd = false;
  }

  boolean write(byte[] bytes) {
    if (out == null) {
      return fail(Errno.EBADF);
    }
    if (taken < unread.length) {
      seek(0, SEEK_CUR);
    }
    unwritten.writeBytes(bytes);
    return unwritten.size() < BUFFER_BYTES || flush();
  }

  boolean flush() {
    if (out == null || unwritten.size() == 0) {
      return true;
    }
    try {
      if (appends && channel != null) {
        channel.position(channel.size());
      }
      unwritten.writeTo(out);
      out.flush();
      return true;
    } catch (IOException e) {
      return fail(Errno.EIO);
    } finally {
      unwritten.reset();
    }
  }

  /** The position, or -1. */
  long tell() {
    if (channel == null) {
      return errno.set(Errno.ESPIPE);
    }
    flush();
    try {
      return channel.position() - (unread.length - taken);
    } catch (IOException e) {
      return errno.set(e);
    }
  }

  /** The length of the file; 0 for the console. */
  long size() {
    flush();
    try {
      return channel == null ? 0 : channel.size();
    } catch (IOException e) {
      return errno.set(e);
    }
  }

  /** Moves, and gives the new position or -1. */
  long seek(long offset, int whence) {
    if (channel == null) {
      return errno.set(Errno.ESPIPE);
    }
    flush();
    long target = offset + (whence == SEEK_CUR ? tell() : whence == SEEK_END ? size() : 0);
    if (target < 0 || whence < SEEK_SET || whence > SEEK_END) {
      return errno.set(Errno.EINVAL);
    }
    try {
      channel.position(target);
    } catch (IOException e) {
      return errno.set(e);
    }
    taken = unread.length;
    atEnd = false;
    return target;
  }

  boolean close() {
    boolean flushed = flush();
    try {
      if (channel != null) {
        channel.close();
      }
      return flushed;
    } catch (IOException e) {
      return fail(Errno.EIO);
    }
  }

  private boolean fail(int code) {
    errno.set(code);
    failed = true;
    return false;
  }
}
