package lidc.bench;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProgramGeneratorTest {
  @Test
  void aSeedAlwaysGivesTheSameCase() {
    assertThat(FuzzCase.of(7)).isEqualTo(FuzzCase.of(7));
    assertThat(ProgramGenerator.generate(7)).isNotEqualTo(ProgramGenerator.generate(8));
  }

  @Test
  void programsCoverTheLanguage() {
    String all = LongStream.range(0, 100).mapToObj(ProgramGenerator::generate).collect(joining());
    assertThat(all)
        .contains("switch (", "default:", "do {", "for (;;)", "continue;", "break;", ") return")
        .contains("(*p", "static const", "][", " / ", " % ", "<<=", "&&", "void kernel(");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void sanitizersAndOptimisationLeaveTheOutputAlone(long seed) throws Exception {
    String program = ProgramGenerator.generate(seed);
    assertThat(output(program, "-fsanitize=undefined"))
        .isNotBlank()
        .isEqualTo(output(program, "-O2"));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void programsOfLoopsStayWithinTheirArrays(long seed) throws Exception {
    String program = LoopGenerator.generate(seed);
    assertThat(output(program, "-fsanitize=address,undefined"))
        .isNotBlank()
        .isEqualTo(output(program, "-O2"));
  }

  private static String output(String program, String flag) throws Exception {
    Duration limit = Duration.ofMinutes(2);
    try (Scratch scratch = Scratch.create()) {
      String source = Files.writeString(scratch.file("p.c"), program).toString();
      String binary = scratch.file("p").toString();
      var gcc = List.of("gcc", "-fwrapv", "-w", flag, source, "-o", binary);
      assertThat(Outcome.of(gcc, scratch, limit).err()).isEmpty();
      Outcome ran = Outcome.of(List.of(binary), scratch, limit);
      assertThat(ran.err()).isEmpty();
      assertThat(ran.exitCode()).isZero();
      return ran.out();
    }
  }
}
