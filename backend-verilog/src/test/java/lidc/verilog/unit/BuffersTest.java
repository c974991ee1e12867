package lidc.verilog.unit;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import lidc.ir.area.AreaEstimate;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;
import lidc.ir.target.Target;
import lidc.sim.netlist.Simulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BuffersTest {
  private static final int WIDTH = 16;

  /** A buffer between a source of 1, 2, 3, ... and a sink. */
  private static final class Rig {
    final Simulator simulator;
    final List<Long> delivered = new ArrayList<>();
    long accepted;
    boolean offering;

    Rig(Schematic unit) {
      simulator = new Simulator(FlatNetlist.of(unit.module()), 1);
      simulator.setReset(true);
      simulator.clock();
      simulator.setReset(false);
    }

    /** Runs one cycle, and shows the output and, with "!", that the buffer stops its source. */
    String cycle(boolean offers, boolean takes) {
      offering |= offers;
      simulator.poke(simulator.net("in_valid"), offering ? 1 : 0);
      simulator.poke(simulator.net("in_data"), offering ? accepted + 1 : -1);
      simulator.poke(simulator.net("out_ready"), takes ? 1 : 0);
      boolean valid = simulator.peek("out_valid") != 0;
      boolean ready = simulator.peek("in_ready") != 0;
      long data = simulator.peek("out_data");
      if (valid && takes) {
        delivered.add(data);
      }
      if (offering && ready) {
        accepted++;
        offering = false;
      }
      simulator.clock();
      return (valid ? Long.toString(data) : "-") + (ready ? "" : "!");
    }
  }

  private static Rig buffer(Unit.Cut cut, int slots) {
    return new Rig(Buffers.buffer(new Unit.Buffer(WIDTH, cut, slots)));
  }

  @Test
  void aRelayStationStopsItsSourceOneCycleAfterItsSinkStops() {
    Rig rig = buffer(Unit.Cut.BOTH, 2);
    String trace =
        IntStream.range(0, 8)
            .mapToObj(cycle -> rig.cycle(true, cycle != 2 && cycle != 3))
            .collect(joining(" "));
    assertThat(trace).isEqualTo("- 1 2 2! 2! 3 4 5");
  }

  @Test
  void aRelayStationHasTwoWordsAndTwoBitsOfState() {
    NetModule station = Buffers.buffer(new Unit.Buffer(WIDTH, Unit.Cut.BOTH, 2)).module();
    assertThat(AreaEstimate.of(station, Target.xc7()).total().flipFlops()).isEqualTo(2 * WIDTH + 2);
  }

  @ParameterizedTest
  @CsvSource({
    "FORWARD, 1, 99",
    "READY, 1, 100",
    "READY, 2, 100",
    "READY, 3, 100",
    "BOTH, 1, 50",
    "BOTH, 2, 99",
    "BOTH, 3, 99",
    "BOTH, 7, 99"
  })
  void aBufferHasItsRateAndCapacityAndKeepsTheOrder(
      Unit.Cut cut, int slots, int tokensIn100Cycles) {
    Rig flowing = buffer(cut, slots);
    Rig blocked = buffer(cut, slots);
    for (int cycle = 0; cycle < 100; cycle++) {
      flowing.cycle(true, true);
      blocked.cycle(true, false);
    }
    assertThat(flowing.delivered).hasSize(tokensIn100Cycles);
    assertThat(blocked.accepted).isEqualTo(slots);
    assertKeepsTheOrder(buffer(cut, slots));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 6})
  void aStallSlowsTokensButLosesNone(int seed) {
    Rig flowing = new Rig(Buffers.stall(new Unit.Stall(WIDTH, seed)));
    IntStream.range(0, 127).forEach(cycle -> flowing.cycle(true, true));
    assertThat(flowing.delivered).hasSize(64);
    assertKeepsTheOrder(new Rig(Buffers.stall(new Unit.Stall(WIDTH, seed))));
  }

  private static void assertKeepsTheOrder(Rig rig) {
    var random = new SplittableRandom(1);
    for (int cycle = 0; cycle < 2000; cycle++) {
      int pressure = 1 + cycle / 100 % 3;
      rig.cycle(random.nextInt(4) < pressure, random.nextInt(4) >= pressure);
    }
    IntStream.range(0, 40).forEach(cycle -> rig.cycle(false, true));
    assertThat(rig.delivered)
        .hasSizeGreaterThan(200)
        .isEqualTo(LongStream.rangeClosed(1, rig.accepted).boxed().toList());
  }
}
