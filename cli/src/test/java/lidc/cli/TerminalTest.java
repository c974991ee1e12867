package lidc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TerminalTest {
  private final ByteArrayOutputStream screen = new ByteArrayOutputStream();
  private final PrintStream stream = new PrintStream(screen, true, UTF_8);

  @ParameterizedTest
  @CsvSource({
    "true, xterm, '', auto, true",
    "false, xterm, '', auto, false",
    "true, dumb, '', auto, false",
    "true, xterm, 1, auto, false",
    "true, xterm, '', never, false",
    "false, dumb, 1, always, true"
  })
  void colourIsForTerminalsUnlessTheUserSaysOtherwise(
      boolean isTerminal, String kind, String noColour, String when, boolean coloured) {
    try (var terminal =
        new Terminal(stream, stream, isTerminal, Map.of("TERM", kind, "NO_COLOR", noColour))) {
      terminal.chooseColour(List.of("compile", Terminal.COLOUR_OPTION, when));
      terminal.show(Diagnostic.error(Location.NONE, "wrong"));
    }

    assertThat(screen.toString(UTF_8).contains("\u001b")).isEqualTo(coloured);
  }

  @Test
  void progressMakesWayForOutputAndInputAndLeavesNoTrace() throws IOException {
    var progress = new ProgressLine(stream);
    PrintStream out = progress.around(stream);
    @SuppressWarnings("InputStreamSlowMultibyteRead") // one key is read
    InputStream keyboard =
        new InputStream() {
          @Override
          public int read() {
            progress.show("while typing");
            return 'y';
          }
        };

    progress.show("one");
    out.print("half");
    progress.show("in a line");
    out.print(" a line\n");
    assertThat(progress.around(keyboard).read()).isEqualTo('y');
    progress.show("two");
    progress.close();
    progress.show("after the end");

    assertThat(screen.toString(UTF_8).replace("\r\u001b[K", "|"))
        .isEqualTo("|one|half a line\n|two|");
  }
}
