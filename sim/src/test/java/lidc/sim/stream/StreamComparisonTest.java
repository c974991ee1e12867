package lidc.sim.stream;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import lidc.ir.source.Location;
import lidc.ir.system.Clock;
import lidc.ir.system.Network;
import lidc.ir.system.StreamPort;
import org.apache.commons.math3.fraction.BigFraction;
import org.junit.jupiter.api.Test;

class StreamComparisonTest {
  private static final Network.Terminal Y =
      new Network.Terminal(
          new StreamPort("y", 8, 1, false, Location.NONE),
          false,
          new Clock("", 1, 0, ""),
          List.of(),
          false,
          0);
  private static final Transfers STRICT = trace("1234567.....");
  private static final Transfers SOME_STALLS = trace("12.345.67...");
  private static final Transfers MANY_STALLS = trace("12..3.45.6.7");

  @Test
  void tracesThatDifferOnlyInStallsAreEquivalent() {
    assertThat(StreamComparison.of(Y, STRICT, SOME_STALLS, 7)).isEmpty();
    assertThat(StreamComparison.of(Y, SOME_STALLS, MANY_STALLS, 7)).isEmpty();
    assertThat(StreamComparison.of(Y, trace("12.34567"), trace("1.2.34567"), 7)).isEmpty();
  }

  @Test
  void anOrdinalCountsTokensAndNotCycles() {
    assertThat(SOME_STALLS.cycle(0)).isZero();
    assertThat(SOME_STALLS.cycle(3)).isEqualTo(4);
    assertThat(MANY_STALLS.cycle(2)).isEqualTo(4);
    assertThat(trace("12..3.4").count()).isEqualTo(4);
  }

  @Test
  void aSwapIsFoundAtItsOrdinal() {
    assertThat(StreamComparison.of(Y, STRICT, trace("12.354.67..."), 7).orElseThrow().message())
        .contains("token 3 of 'y'", "expected 4, as in cycle 3", "got 5 in cycle 4");
  }

  @Test
  void aShorterRunIsNoMismatch() {
    assertThat(StreamComparison.of(Y, STRICT, trace("12..3"), 7).orElseThrow().message())
        .contains("stops after 3 of the 7");
  }

  @Test
  void theSteadyRateIgnoresBothEndsOfARun() {
    assertThat(trace("1.....11" + "11.1.".repeat(20) + "1111").steadyRate())
        .hasValue(new BigFraction(3, 5));
    assertThat(
            trace(IntStream.range(0, 40).mapToObj(n -> "1" + ".".repeat(n)).collect(joining()))
                .steadyRate())
        .isEmpty();
  }

  /** One digit or one stall in each cycle. */
  private static Transfers trace(String cycles) {
    var transfers = new Transfers();
    IntStream.range(0, cycles.length())
        .filter(cycle -> cycles.charAt(cycle) != '.')
        .forEach(cycle -> transfers.add(cycles.charAt(cycle) - '0', cycle));
    return transfers;
  }
}
