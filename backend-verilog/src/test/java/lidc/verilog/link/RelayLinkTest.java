package lidc.verilog.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.stream.LongStream;
import lidc.ir.area.AreaEstimate;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;
import lidc.ir.system.Stage;
import lidc.ir.target.Target;
import lidc.sim.netlist.Simulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RelayLinkTest {
  private static final int WIDTH = 16;

  @Test
  void aStationStopsItsSourceOneCycleAfterItsSinkStops() {
    Simulator station = start(RelayLink.station(WIDTH, List.of(), List.of()));
    var trace = new StringJoiner(" ");
    for (long cycle = 0, next = 1; cycle < 8; cycle++) {
      drive(station, next, cycle != 2 && cycle != 3);
      next += station.peek("in_ready");
      trace.add(
          (station.peek("out_valid") == 0 ? "-" : "" + station.peek("out_data"))
              + (station.peek("in_ready") == 0 ? "!" : ""));
      station.clock();
    }

    assertThat(trace).hasToString("- 1 2 2! 2! 3 4 5");
  }

  @ParameterizedTest
  @CsvSource({"16, 34", "32, 66"})
  void aStationHasTwoWordsAndTwoBits(int width, long flipFlops) {
    assertThat(
            AreaEstimate.of(RelayLink.station(width, List.of(), List.of()), Target.xc7())
                .total()
                .flipFlops())
        .isEqualTo(flipFlops);
  }

  @ParameterizedTest
  @CsvSource({"0, 2", "3, 8"})
  void eachStationTakesTwoMoreTokensFromAStoppedSink(int stations, long tokens) {
    Simulator link =
        start(
            RelayLink.of(
                WIDTH,
                new Stage.Relay(
                    stations,
                    1,
                    List.of(),
                    Collections.nCopies(stations + 1, 0),
                    Stage.Source.OWN_REGISTER)));
    long accepted = 0;
    for (int cycle = 0; cycle < 30; cycle++) {
      drive(link, accepted, false);
      accepted += link.peek("in_ready");
      link.clock();
    }

    assertThat(accepted).isEqualTo(tokens);
  }

  @Test
  void initialTokensComeFirstAndStallsLoseNothing() {
    List<Long> first = LongStream.range(0, 7).boxed().toList();
    Simulator link =
        start(
            RelayLink.of(
                WIDTH, new Stage.Relay(2, 3, first, List.of(2, 1, 4), Stage.Source.OWN_REGISTER)));
    var random = new SplittableRandom(1);
    var delivered = new ArrayList<Long>();
    for (long next = first.size(); delivered.size() < 300; link.clock()) {
      drive(link, next, random.nextBoolean());
      link.poke(link.net("in_valid"), random.nextInt(2));
      next += link.peek("in_ready") & link.peek("in_valid");
      if ((link.peek("out_valid") & link.peek("out_ready")) != 0) {
        delivered.add(link.peek("out_data"));
      }
    }

    assertThat(delivered).isEqualTo(LongStream.range(0, 300).boxed().toList());
  }

  private static Simulator start(NetModule module) {
    var simulator = new Simulator(FlatNetlist.of(module), 1);
    simulator.setReset(true);
    simulator.clock();
    simulator.setReset(false);
    return simulator;
  }

  private static void drive(Simulator link, long token, boolean takes) {
    link.poke(link.net("in_valid"), 1);
    link.poke(link.net("in_data"), token);
    link.poke(link.net("out_ready"), takes ? 1 : 0);
  }
}
