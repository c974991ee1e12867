package lidc.sim.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SpoolTest {
  @Test
  void everyNumberComesBackInAnyOrderWhileItGrows() {
    var spool = new Spool();
    var random = new SplittableRandom(1);
    for (int i = 0; i < 200_000; i++) {
      spool.append(-3L * i);
      int earlier = i % 1000 == 0 ? random.nextInt(i + 1) : i;
      assertThat(spool.at(earlier)).isEqualTo(-3L * earlier);
    }
    assertThat(spool.stream().mapToLong(Long::longValue).sum()).isEqualTo(-3L * 199_999 * 100_000);
    assertThatThrownBy(() -> spool.at(200_000)).isInstanceOf(IndexOutOfBoundsException.class);
  }
}
