package lidc.frontend.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * The contents of a text file, freed of what the editor added.
 *
 * <p>Every line ends in one line feed, the last one too. There is no byte-order mark and no
 * trailing Ctrl-Z, and UTF-16 and UTF-32 have become UTF-8. All other bytes are as in the file, so
 * a legacy code page reaches a string literal unchanged.
 */
public final class TextFile {
  /** The largest file that is read, in bytes. */
  public static final int LARGEST = 16 << 20;

  private static final char CONTROL_Z = 0x1a;
  private static final int SNIFFED_BYTES = 1024;

  private final String name;
  private final String bytes;

  private TextFile(String name, String raw) {
    String body = raw.startsWith("\357\273\277") ? raw.substring(3) : raw;
    body = body.replace("\r\n", "\n").replace('\r', '\n');
    int end = body.length();
    for (int i = end - 1; i >= 0 && body.charAt(i) <= ' '; i--) {
      end = body.charAt(i) == CONTROL_Z ? i : end;
    }
    body = body.substring(0, end);
    this.name = name;
    this.bytes = body.isEmpty() || body.endsWith("\n") ? body : body + "\n";
  }

  public static TextFile of(String name, String text) {
    return new TextFile(name, encode(text));
  }

  public static TextFile of(String name, byte[] contents) {
    Charset wide = wideEncoding(contents);
    return wide == null
        ? new TextFile(name, new String(contents, ISO_8859_1))
        : of(name, new String(contents, wide));
  }

  /** As {@link #read(Path, Diagnostics)}, for a name that may be no path at all. */
  public static TextFile read(String name, Diagnostics diagnostics) {
    try {
      return read(Path.of(name), diagnostics);
    } catch (InvalidPathException e) {
      throw diagnostics.fatal(Location.NONE, "cannot read '" + name + "': " + e.getReason());
    }
  }

  /** Reads a file that the command line names, or rejects the input. */
  public static TextFile read(Path path, Diagnostics diagnostics) {
    return read(path, Location.ofFile(path.toString()), diagnostics);
  }

  /** Reads a file, or rejects the input with an error at {@code request}. */
  public static TextFile read(Path path, Location request, Diagnostics diagnostics) {
    return read(path, request, LARGEST, diagnostics);
  }

  /** The same for a kind of file that has another limit, in bytes. */
  public static TextFile read(Path path, Location request, int largest, Diagnostics diagnostics) {
    String cause;
    try (InputStream stream = Files.newInputStream(path)) {
      byte[] contents = stream.readNBytes(largest + 1);
      if (contents.length <= largest) {
        return of(path.toString(), contents);
      }
      cause = "it is larger than the limit of " + (largest >> 20) + " MiB";
    } catch (NoSuchFileException e) {
      cause = "no such file or directory";
    } catch (AccessDeniedException e) {
      cause = "permission denied";
    } catch (IOException e) {
      cause = Files.isDirectory(path) ? "it is a directory" : String.valueOf(e.getMessage());
    }
    throw diagnostics.fatal(request, "cannot read '" + path + "': " + cause);
  }

  public String name() {
    return name;
  }

  /** The contents, with one char for each byte. */
  public String bytes() {
    return bytes;
  }

  /** The lines as a person reads them, each decoded on its own, without their ends. */
  public List<String> lines() {
    return bytes.lines().map(TextFile::decode).toList();
  }

  /** The contents as a person reads them. */
  public String text() {
    var text = new StringBuilder();
    bytes.lines().forEach(line -> text.append(decode(line)).append('\n'));
    return text.toString();
  }

  /** Reads {@code bytes}, one in each char, as UTF-8 if they are that, and else as Latin-1. */
  public static String decode(String bytes) {
    if (isAscii(bytes)) {
      return bytes;
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.getBytes(ISO_8859_1))).toString();
    } catch (CharacterCodingException e) {
      return bytes;
    }
  }

  /** The UTF-8 form of {@code text}, with one char for each byte. */
  public static String encode(String text) {
    return isAscii(text) ? text : new String(text.getBytes(UTF_8), ISO_8859_1);
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }

  /** Finds UTF-16 or UTF-32 by its mark; UTF-16 also by zeros in every other byte. */
  private static @Nullable Charset wideEncoding(byte[] contents) {
    String head = new String(contents, 0, Math.min(contents.length, SNIFFED_BYTES), ISO_8859_1);
    if (head.startsWith("\377\376\0\0") || head.startsWith("\0\0\376\377")) {
      return Charset.forName("UTF-32");
    }
    int[] zeros = new int[2];
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
    }
    int many = head.length() / 8;
    if (head.startsWith("\377\376") || zeros[1] > many + 2 * zeros[0]) {
      return UTF_16LE;
    }
    return head.startsWith("\376\377") || zeros[0] > many + 2 * zeros[1] ? UTF_16BE : null;
  }
}
