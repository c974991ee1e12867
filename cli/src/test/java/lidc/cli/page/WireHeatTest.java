package lidc.cli.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.*;
import lidc.ir.source.Location;
import org.junit.jupiter.api.Test;

class WireHeatTest {
  private static final int INSTANTS = 100_000;

  private int now;
  private int reads;

  /** Watches something that holds at every fourth instant of the run's second half. */
  private String watch(long instantsReadInFull) {
    var probe =
        new WireHeat.Probe(
            "p", Location.NONE, () -> ++reads > 0, () -> now >= INSTANTS / 2 && now % 4 == 0);
    var heat = new WireHeat(List.of(probe), instantsReadInFull);
    for (now = 0; now < INSTANTS; now++) {
      heat.count();
    }
    return heat.json(new Sources(List.of())).print().replaceAll("\\s", "");
  }

  @Test
  void columnsMergeWithoutLosingACount() {
    assertThat(watch(INSTANTS))
        .contains(
            "\"accuracy\":\"exact\"", "\"column_width\":2048", "\"count\":12500,\"of\":100000")
        .contains("[" + "0,".repeat(24) + "15," + "25,".repeat(23) + "25]");
  }

  @Test
  void aLongRunIsSampledWithoutFallingInStepWithIt() {
    String sampled = watch(2_000);

    assertThat(reads).isLessThan(INSTANTS / 10);
    assertThat(sampled).contains("\"accuracy\":\"estimate\"");
    assertThat(Integer.parseInt(sampled.replaceFirst(".*\"count\":(\\d+).*", "$1")))
        .isBetween(10_500, 14_500);
  }
}
