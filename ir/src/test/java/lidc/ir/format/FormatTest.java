package lidc.ir.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormatTest {
  @ParameterizedTest
  @ValueSource(strings = {"100%%", "x = %-+*.*lld%%\n", "%#08.3hhx", "%.0f", "%W"})
  void aFormatIsSpelledAsItWasRead(String text) {
    assertThat(Format.parse(text).orElseThrow()).hasToString(text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"%d %d", "%s", "50%"})
  void oneStepCannotPrintEverything(String text) {
    assertThat(Format.parse(text)).isEmpty();
  }

  @Test
  void aStarTakesTheAmountThatWasWrittenLast() {
    List<Format> formats =
        Stream.of("%W", "%P", "[%*.*d]").map(text -> Format.parse(text).orElseThrow()).toList();
    var printout = new Printout();

    printout.print(formats, 0, -5);
    printout.print(formats, 1, 3);
    printout.print(formats, 2, 7);

    assertThat(printout.take()).isEqualTo("[007  ]");
    assertThat(printout.take()).isEmpty();
  }
}
