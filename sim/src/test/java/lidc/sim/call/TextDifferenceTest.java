package lidc.sim.call;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TextDifferenceTest {
  @Test
  void namesTheFirstPlaceAndShowsItsLine() {
    assertThat(TextDifference.between("one\nx = 12\nend\n", "one\nx = 1\0\nend\n"))
        .contains(new TextDifference("line 2, column 6", "\"x = 12\\n\"", "\"x = 1\\x00\\n\""));
  }

  @Test
  void aTextThatEndsEarlyDiffers() {
    assertThat(TextDifference.between("a\nb", "a\n"))
        .contains(new TextDifference("line 2, column 1", "\"b\"", "\"\""));
  }
}
