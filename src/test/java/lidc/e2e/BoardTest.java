package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Execution(ExecutionMode.CONCURRENT)
class BoardTest {
  private static final byte[] PREAMBLE = {0x7e, (byte) 0xaa, (byte) 0x99, 0x7e};

  @Test
  void theBitstreamMeetsItsClockAndItsNetlistAnswersThroughTheUart(@TempDir Path folder)
      throws Exception {
    Installation lidc = Installation.get();
    Path board = lidc.copyExample("board", folder);

    lidc.shell(board, "make").succeeded();
    assertThat(Files.readAllBytes(board.resolve("build/top.bin"))).containsSequence(PREAMBLE);
    JsonNode clocks =
        new ObjectMapper().readTree(board.resolve("build/report.json").toFile()).get("fmax");
    assertThat(clocks)
        .singleElement()
        .satisfies(
            clock -> {
              assertThat(clock.get("constraint").asDouble()).isEqualTo(12);
              assertThat(clock.get("achieved").asDouble()).isGreaterThan(12);
            });

    // The last number has more digits than the kernel reads.
    assertThat(lidc.shell(board, "make -s sim NUMBERS=0,27,77031,900006").succeeded().out())
        .isEqualTo("0: 000\n27: 111\n77031: 350\n900006: 008\n");
  }
}
