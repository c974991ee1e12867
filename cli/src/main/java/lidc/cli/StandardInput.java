package lidc.cli;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;

/** Standard input, which every run of {@code main} reads from its start. */
final class StandardInput {
  private final InputStream source;
  private final ByteArrayOutputStream kept = new ByteArrayOutputStream();
  private boolean keepsNext;

  StandardInput(InputStream source) {
    this.source = source;
  }

  /** Says that the next run is not the last. */
  void keep() {
    keepsNext = true;
  }

  InputStream open() {
    boolean keeps = keepsNext;
    keepsNext = false;
    var again = new ByteArrayInputStream(kept.toByteArray());
    return new InputStream() {
      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        if (again.available() > 0) {
          return again.read(bytes, offset, length);
        }
        int count = source.read(bytes, offset, length);
        if (keeps && count > 0) {
          kept.write(bytes, offset, count);
        }
        return count;
      }
    };
  }
}
