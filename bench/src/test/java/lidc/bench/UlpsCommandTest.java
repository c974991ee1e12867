package lidc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class UlpsCommandTest {
  @Test
  void everyFunctionKeepsItsBoundAndGivesNoWarning() {
    var printed = new ByteArrayOutputStream();
    var out = new PrintStream(printed, true, UTF_8);

    int code = Main.run(lidc.cli.Main::run, new String[] {"ulps", "--count", "150"}, out, out);

    // Rounding alone comes near half an ulp, so a smaller figure would show a blind meter.
    assertThat(printed.toString(UTF_8).lines())
        .hasSize(2 * Transcendental.values().length)
        .allMatch(line -> line.matches("\\w+ +0\\.[45]\\d\\d ulp at .*"));
    assertThat(code).isZero();
  }
}
