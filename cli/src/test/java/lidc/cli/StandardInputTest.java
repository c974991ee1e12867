package lidc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class StandardInputTest {
  @Test
  void theSecondRunReadsWhatTheFirstReadAndThenTheRest() throws IOException {
    var input = new StandardInput(new ByteArrayInputStream("12 34".getBytes(UTF_8)));
    input.keep();

    assertThat(input.open().readNBytes(2)).asString(UTF_8).isEqualTo("12");
    assertThat(input.open().readAllBytes()).asString(UTF_8).isEqualTo("12 34");
  }
}
