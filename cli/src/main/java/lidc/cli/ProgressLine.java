package lidc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Supplier;

/**
 * One line on a terminal that says what a long run is doing. It makes way for all other output, and
 * stays away while a line of that is unfinished, or while the program waits for input.
 */
final class ProgressLine implements AutoCloseable {
  private static final long FIRST_MILLISECONDS = 2000;
  private static final long EVERY_MILLISECONDS = 250;
  private static final String ERASE = "\r\u001b[K";

  private final PrintStream terminal;
  private final Timer timer = new Timer("lidc progress", true);
  private final Set<Object> busyStreams = new HashSet<>();
  private boolean isShown;
  private boolean isClosed;

  ProgressLine(PrintStream terminal) {
    this.terminal = terminal;
  }

  void start(Supplier<String> activity) {
    long begin = System.nanoTime();
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            long seconds = Duration.ofNanos(System.nanoTime() - begin).toSeconds();
            show("lidc: " + activity.get() + " (" + seconds + " s)");
          }
        },
        FIRST_MILLISECONDS,
        EVERY_MILLISECONDS);
  }

  synchronized void show(String text) {
    if (!isClosed && busyStreams.isEmpty()) {
      terminal.print(ERASE + text);
      terminal.flush();
      isShown = true;
    }
  }

  PrintStream around(PrintStream stream) {
    return new PrintStream(
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
          }

          @Override
          public void write(byte[] bytes, int from, int length) throws IOException {
            if (length > 0) {
              setBusy(stream, true);
              stream.write(bytes, from, length);
              if (stream.checkError()) {
                throw new IOException("the stream is closed");
              }
              setBusy(stream, bytes[from + length - 1] != '\n');
            }
          }
        },
        false,
        UTF_8);
  }

  InputStream around(InputStream stream) {
    return new FilterInputStream(stream) {
      @Override
      public int read() throws IOException {
        var one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
      }

      @Override
      public int read(byte[] bytes, int from, int length) throws IOException {
        setBusy(stream, true);
        try {
          return stream.read(bytes, from, length);
        } finally {
          setBusy(stream, false);
        }
      }
    };
  }

  private synchronized void setBusy(Object stream, boolean isBusy) {
    erase();
    if (isBusy) {
      busyStreams.add(stream);
    } else {
      busyStreams.remove(stream);
    }
  }

  private void erase() {
    if (isShown) {
      terminal.print(ERASE);
      terminal.flush();
      isShown = false;
    }
  }

  @Override
  public synchronized void close() {
    isClosed = true;
    timer.cancel();
    erase();
  }
}
