package lidc.cli.cosim;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Locale;
import java.util.Optional;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.call.TextDifference;

/**
 * What the built-in simulator printed in each call that ended, kept in a file until the Verilog has
 * printed too.
 */
final class Transcript implements Closeable {
  private static final String EXPECTED = "printed.bin";
  private static final String PRINTED = "printed.txt";

  /** Verilog that must come before the design, to send its text to a file. */
  static final String REDIRECTION = "`define LIDC_CONSOLE_FILE \"" + PRINTED + "\"\n";

  /** How much of a surplus after the last call is read, to be shown. */
  private static final int SURPLUS = 100;

  private final Workspace workspace;
  private final DataOutputStream expected;
  private long calls;

  Transcript(Workspace workspace) throws IOException {
    this.workspace = workspace;
    Files.createFile(workspace.file(PRINTED));
    expected =
        new DataOutputStream(
            new BufferedOutputStream(Files.newOutputStream(workspace.file(EXPECTED))));
  }

  void addCall(String printed) throws IOException {
    expected.writeInt(printed.length());
    expected.writeBytes(printed);
    calls++;
  }

  /** Compares the texts of a run in which both simulators ended every call. */
  void check(String top, String simulator) throws IOException {
    close();
    try (var inside = new DataInputStream(open(EXPECTED));
        InputStream outside = open(PRINTED)) {
      for (long call = 1; call <= calls; call++) {
        int length = inside.readInt();
        Optional<TextDifference> difference =
            TextDifference.between(
                new String(inside.readNBytes(length), ISO_8859_1),
                new String(
                    outside.readNBytes(call == calls ? length + SURPLUS : length), ISO_8859_1));
        if (difference.isPresent()) {
          throw failure("call " + call + " of '" + top + "'", difference.get(), simulator);
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    expected.close();
  }

  private InputStream open(String name) throws IOException {
    return new BufferedInputStream(Files.newInputStream(workspace.file(name)));
  }

  private static CheckFailedException failure(
      String call, TextDifference difference, String simulator) {
    return new CheckFailedException(
        Diagnostic.error(
            Location.NONE,
            String.format(
                Locale.ROOT,
                "at %s of its text, %s prints %s in %s, but %s in the built-in simulator",
                difference.place(),
                call,
                difference.got(),
                simulator,
                difference.expected())));
  }
}
