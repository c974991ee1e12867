package lidc.verilog.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Wire;
import lidc.ir.system.Clock;
import lidc.ir.system.CrossingTiming;
import lidc.sim.netlist.Simulator;
import lidc.verilog.print.OutsideTools;
import lidc.verilog.print.ResetStyle;
import lidc.verilog.print.VerilogPrinter;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CrossingTest {
  /** Sends the numbers from 0 between two clocks, and requires them in order. */
  private static final class Run {
    final Simulator design;
    final Clock from;
    final Clock to;
    final Random random = new Random(4);
    final StringBuilder replay = new StringBuilder();
    final List<String> transfers = new ArrayList<>();
    final Set<Integer> forward = new TreeSet<>();
    final Set<Integer> backward = new TreeSet<>();
    long nextFrom;
    long nextTo;
    int sent;
    int received;
    int steps;
    int fromEdges;
    int toEdges;
    boolean wasRefused;

    Run(NetModule top, Clock from, Clock to) {
      design = new Simulator(FlatNetlist.of(top), from.phase());
      this.from = from;
      this.to = to;
      nextFrom = from.phase();
      nextTo = to.phase();
      design.setReset(true);
      replay.append("reset = 1;\n");
      while (Math.min(fromEdges, toEdges) < ResetSynchroniser.LEAST_RESET_EDGES) {
        step(0, 0);
      }
      design.setReset(false);
      replay.append("reset = 0;\n");
    }

    /** Lets the slower clock tick, with the chances that a token is offered and is taken. */
    int run(int slowCycles, double offers, double takes) {
      int before = received;
      long end =
          Math.min(nextFrom, nextTo) + (long) slowCycles * Math.max(from.period(), to.period());
      while (Math.min(nextFrom, nextTo) < end) {
        step(offers, takes);
      }
      return received - before;
    }

    void step(double offers, double takes) {
      boolean fromTicks = nextFrom <= nextTo;
      boolean toTicks = nextTo <= nextFrom;
      boolean runs = !design.inReset();
      boolean valid = runs && design.peek("reset_a") == 0 && random.nextDouble() < offers;
      boolean ready = random.nextDouble() < takes;
      set("in_valid", valid ? 1 : 0);
      set("in_data", valid ? sent : 0xffff);
      set("out_ready", ready ? 1 : 0);
      replay.append("step = ").append(steps).append("; #1 ");
      set("clk_a", fromTicks ? 1 : 0);
      set("clk_b", toTicks ? 1 : 0);
      replay.append("#1 clk_a = 0; clk_b = 0;\n");
      boolean offered = runs && design.peek("out_valid") == 1;
      assertThat(offered || !wasRefused).as("a token stays until it is taken").isTrue();
      wasRefused = offered && !(toTicks && ready);
      fromEdges += fromTicks ? 1 : 0;
      toEdges += toTicks ? 1 : 0;
      if (offered) {
        assertThat(design.peek("out_data")).isEqualTo(received);
      }
      if (offered && toTicks && ready) {
        transfers.add(steps + " " + received++);
        forward.add(toEdges);
        fromEdges = 0;
      }
      if (valid && fromTicks && design.peek("in_ready") == 1) {
        if (sent++ > 0) {
          backward.add(fromEdges);
        }
        toEdges = 0;
      }
      design.clock();
      steps++;
      nextFrom += fromTicks ? from.period() : 0;
      nextTo += toTicks ? to.period() : 0;
    }

    private void set(String input, int value) {
      design.poke(design.net(input), value);
      replay.append(input).append(" = ").append(value).append("; ");
    }
  }

  @Test
  void keepsTheStreamAtAnyRatioAndPhase() {
    var random = new Random(1);
    for (int ratio = -10; ratio <= 10; ratio++) {
      for (boolean late : new boolean[] {false, true}) {
        int slots = 1 + random.nextInt(9);
        int drift = random.nextInt(2) * random.nextInt(30);
        Clock from = clock("a", 100 * Math.max(1, ratio) + drift, random.nextInt(4) * 50);
        Clock to = clock("b", 100 * Math.max(1, -ratio), random.nextInt(2) * random.nextInt(1000));
        var run = new Run(top(slots, true, late ? random.nextLong() : null), from, to);
        run.run(30, 1, 0);
        assertThat(run.sent).isEqualTo(slots);
        for (double[] chances : new double[][] {{1, 1}, {0.9, 0.1}, {0.1, 0.9}, {0.5, 0.5}}) {
          run.run(80, chances[0], chances[1]);
        }
        run.run(20, 0, 1);
        assertThat(run.received).isEqualTo(run.sent).isGreaterThan(15);
      }
    }
  }

  @Test
  void hasTheStatedLatencies() {
    var exact = new Run(top(1, true, null), clock("a", 70, 0), clock("b", 100, 0));
    exact.run(300, 1, 1);
    exact.forward.clear();
    exact.run(300, 1, 1);
    assertThat(exact.forward).containsExactly(CrossingTiming.LEAST_FORWARD);
    assertThat(exact.backward).containsExactly(CrossingTiming.LEAST_BACKWARD);

    var late = new Run(top(1, true, 9L), clock("a", 70, 0), clock("b", 100, 0));
    late.run(20, 1, 1);
    late.forward.clear();
    late.run(300, 1, 1);
    assertThat(late.forward)
        .containsExactly(CrossingTiming.LEAST_FORWARD, CrossingTiming.GREATEST_FORWARD);
    assertThat(late.backward)
        .containsExactly(CrossingTiming.LEAST_BACKWARD, CrossingTiming.GREATEST_BACKWARD);
  }

  @Test
  void keepsTheSlowerSideBusyWithEnoughSlots() {
    for (int period : new int[] {10, 50, 99, 100, 130, 300, 1000}) {
      Clock from = clock("a", period, 0);
      Clock to = clock("b", 100, 0);
      var run = new Run(top(CrossingTiming.fullRateSlots(from, to), true, 3L), from, to);
      run.run(60, 1, 1);
      assertThat(run.run(200, 1, 1)).isBetween(199, 201);
    }
  }

  @Test
  void needsNoBackPressureWhileTheReceiverKeepsUp() {
    NetModule top = top(4, false, 5L);
    var run = new Run(top, clock("a", 200, 30), clock("b", 100, 0));
    run.run(200, 1, 1);
    run.run(5, 0, 1);
    assertThat(run.received).isEqualTo(run.sent).isEqualTo(198);
    assertThat(VerilogPrinter.print(top, ResetStyle.SYNC_HIGH)).doesNotContain(".read(");
  }

  @ParameterizedTest
  @EnumSource
  void runsTheSameInIcarus(ResetStyle style, @TempDir Path folder) throws Exception {
    NetModule top = top(5, true, 7L);
    var run = new Run(top, clock("a", 30, 10), clock("b", 70, 0));
    run.run(200, 0.4, 0.8);
    var tools = new OutsideTools(folder);
    tools.lint(top, style);
    assertThat(VerilogPrinter.print(top, style)).contains("(* ASYNC_REG = \"TRUE\" *) reg");
    String bench =
        """
        module bench;
          reg reset = 0, clk_a = 0, clk_b = 0, in_valid, out_ready;
          reg [15:0] in_data;
          wire in_ready, out_valid, reset_a;
          wire [15:0] out_data;
          integer step;
          top top (%sreset, clk_a, clk_b, in_valid, in_data, out_ready,
                   in_ready, out_valid, out_data, reset_a);
          always @(posedge clk_b) if (out_valid && out_ready) $display("%%0d %%0d", step, out_data);
          initial begin #1 %s end
        endmodule
        """
            .formatted(style.isActiveLow() ? "!" : "", run.replay);
    assertThat(tools.simulate(bench).lines()).hasSizeGreaterThan(100).isEqualTo(run.transfers);
  }

  @Test
  void constrainsClocksCountsAndData() {
    Clock fast = clock("fast", 4000, 0);
    Clock slow = clock("slow", 7500, 1000);
    assertThat(
            Crossing.constraints(List.of(fast, slow), ResetStyle.ASYNC_LOW)
                + Crossing.constraints("x.y", fast, slow, true))
        .isEqualTo(
            """
            create_clock -name clk_fast -period 4.000 -waveform {0.000 2.000} [get_ports clk_fast]
            create_clock -name clk_slow -period 7.500 -waveform {1.000 4.750} [get_ports clk_slow]
            set_false_path -from [get_ports rst_n]
            set_max_delay -datapath_only -from [get_clocks clk_fast] -to [get_cells x_y_reader/sampled*] 4.000
            set_bus_skew -from [get_clocks clk_fast] -to [get_cells x_y_reader/sampled*] 4.000
            set_max_delay -datapath_only -from [get_clocks clk_slow] -to [get_cells x_y_writer/sampled*] 4.000
            set_bus_skew -from [get_clocks clk_slow] -to [get_cells x_y_writer/sampled*] 4.000
            set_max_delay -datapath_only -from [get_cells x_y_writer/slots*] -to [get_clocks clk_slow] 7.500
            """);
  }

  private static Clock clock(String name, int period, int phase) {
    return new Clock(name, period, phase, name);
  }

  private static NetModule top(int slots, boolean backPressure, @Nullable Long jitter) {
    var m = new ModuleBuilder("top");
    Crossing.Domain from = domain(m, "a");
    Crossing.Domain to = domain(m, "b");
    Crossing crossing =
        backPressure
            ? Crossing.connect(m, "link", 16, slots, from, to, jitter)
            : Crossing.connectWithoutBackPressure(m, "link", 16, slots, from, to, jitter);
    crossing.connectIn(m.input("in_valid", 1), m.input("in_data", 16));
    crossing.connectOutReady(m.input("out_ready", 1));
    m.output("in_ready", crossing.inReady());
    m.output("out_valid", crossing.outValid());
    m.output("out_data", crossing.outData());
    m.output("reset_a", from.reset());
    return m.build();
  }

  private static Crossing.Domain domain(ModuleBuilder m, String name) {
    Wire clock = m.input("clk_" + name, 1);
    var synchroniser = m.instance("reset_of_" + name, ResetSynchroniser.module());
    return new Crossing.Domain(
        clock, synchroniser.clockedBy(clock, m.reset()).output(ResetSynchroniser.OUTPUT));
  }
}
