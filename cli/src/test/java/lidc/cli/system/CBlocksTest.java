package lidc.cli.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import lidc.cli.pipeline.BufferGoal;
import lidc.cli.pipeline.PassRunner;
import lidc.cli.pipeline.Settings;
import lidc.frontend.preprocess.PreprocessorOptions;
import lidc.ir.bus.BusOptions;
import lidc.ir.kernel.KernelExtractor;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;
import lidc.ir.system.Block;
import lidc.ir.system.Contract;
import lidc.ir.system.StreamPort;
import lidc.ir.system.VerilogModule;
import lidc.ir.target.Latencies;
import lidc.ir.target.Target;
import lidc.ir.timing.CriticalPath;
import lidc.sim.netlist.Simulator;
import lidc.verilog.core.Core;
import lidc.verilog.print.ResetStyle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CBlocksTest {
  private static final int PERIOD = 5000;
  private static final String FIR =
      """
      int f(short x) {
        static const short taps[4] = {3, -5, 700, 2};
        static short line[4] = {1};
        for (int i = 3; i > 0; i--) line[i] = line[i - 1];
        line[0] = x;
        int sum = 0;
        for (int i = 0; i < 4; i++) sum += taps[i] * line[i] * x;
        return sum;
      }
      """;

  private static final String TRANSPOSED_FIR =
      """
      int f(short x) {
        static const short taps[4] = {3, -5, 700, 2};
        static int sums[4] = {-5, 700, 2};
        int y = taps[0] * x + sums[0];
        for (int i = 1; i < 4; i++) sums[i - 1] = sums[i] + x * x / (x ? x : 1) * taps[i];
        return y * x;
      }
      """;

  @TempDir Path folder;
  private final Diagnostics diagnostics = new Diagnostics();

  @Test
  void portsFollowTheParameters() throws IOException {
    Block.CFunction f =
        function(
            "char f(const short a[3], unsigned b, int *c, long d[2], int *e) {"
                + " *c += a[1]; d[0] = b; *e = 1; return 0; }");
    CBlocks blocks = blocks();
    assertThat(blocks.inputs(f))
        .map(CBlocksTest::describe)
        .containsExactly("a i16*3", "b u32*1", "c i32*1");
    assertThat(blocks.outputs(f))
        .map(CBlocksTest::describe)
        .containsExactly("result i8*1", "c i32*1", "d i64*2", "e i32*1");
    assertThat(blocks.filesRead()).containsExactlyElementsOf(f.files());
  }

  @Test
  void stateMovesOnlyInAFiring() throws IOException {
    Core core =
        core("char f(char x) { static char sum = START; if (x > 0) sum += x; return sum; }");
    assertThat(core).isInstanceOf(Core.Stallable.class);
    Simulator run = start(core.module());
    var results = new ArrayList<Long>();
    for (int x : new int[] {1, 2, -3, 4, 5}) {
      set(run, "in_x_0", x);
      set(run, Core.ENABLE, x == 4 ? 0 : 1);
      results.add(run.peek("out_result_0"));
      run.clock();
    }
    assertThat(results).containsExactly(8L, 10L, 10L, 14L, 15L);
  }

  @ParameterizedTest
  @ValueSource(strings = {FIR, TRANSPOSED_FIR})
  void aSlowFilterIsPipelinedAroundItsState(String source) throws IOException {
    var core = (Core.Pipelined) core(source);
    assertThat(core.keepsState()).isTrue();
    assertThat(CriticalPath.of(core.module(), target(), port -> 0).delay())
        .isLessThanOrEqualTo(PERIOD);
    Simulator run = start(core.module());
    var random = new SplittableRandom(1);
    int[] line = {1, 0, 0, 0};
    var underWay =
        new ArrayDeque<OptionalInt>(Collections.nCopies(core.stages(), OptionalInt.empty()));
    int checked = 0;
    for (int cycle = 0; cycle < 200; cycle++) {
      boolean moves = random.nextInt(4) > 0;
      boolean fires = moves && random.nextBoolean();
      int x = (short) random.nextInt();
      set(run, "in_x_0", x);
      set(run, Core.ENABLE, moves ? 1 : 0);
      set(run, Core.START, fires ? 1 : 0);
      if (fires) {
        line = new int[] {x, line[0], line[1], line[2]};
      }
      if (moves) {
        int sum = (3 * line[0] - 5 * line[1] + 700 * line[2] + 2 * line[3]) * x;
        underWay.add(fires ? OptionalInt.of(sum) : OptionalInt.empty());
        OptionalInt due = underWay.remove();
        if (due.isPresent()) {
          assertThat((int) run.peek("out_result_0")).isEqualTo(due.getAsInt());
          checked++;
        }
      }
      run.clock();
    }
    assertThat(checked).isGreaterThan(50);
  }

  @Test
  void aLocalArrayIsNoState() throws IOException {
    Core core =
        core(
            "int f(int x) { int t[3]; for (int i = 0; i < 3; i++) t[i] = x * (x + i); return t[0] * t[2]; }");
    assertThat(((Core.Pipelined) core).keepsState()).isFalse();
  }

  @Test
  void nestedLoopsAndEarlyExitsUnroll() throws IOException {
    Core core =
        blocks()
            .core(
                function(
                    """
            int f(const char a[4], char y[3]) {
              for (int i = 0; i < 4; i++)
                for (int j = i + 1; j < 4; j++)
                  if (a[i] == a[j]) { y[i] = j; return 10 * i + j; }
              return -1;
            }
            """),
                100_000);
    Simulator run = start(((Core.Stallable) core).module());
    for (int digits = 0; digits < 256; digits++) {
      int expected = -1;
      for (int i = 3; i >= 0; i--) {
        set(run, "in_a_" + i, digits >> (2 * i) & 3);
        for (int j = 3; j > i; j--) {
          expected = (digits >> (2 * i) & 3) == (digits >> (2 * j) & 3) ? 10 * i + j : expected;
        }
      }
      assertThat((int) run.peek("out_result_0")).isEqualTo(expected);
      for (int i = 0; i < 3; i++) {
        assertThat(run.peek("out_y_" + i))
            .isEqualTo(expected >= 0 && expected / 10 == i ? expected % 10 : 0);
      }
    }
  }

  @Test
  void aCallWithConstantTripsTakesItsLatencyExactly() throws IOException {
    var core =
        (Core.Called)
            core(
                """
        void f(const int a[3], int y[4]) {
          static int product = 1;
          for (int i = 0; i < 3; i++) y[i] = product *= a[i];
        }
        """);
    assertThat(core.variation()).isEmpty();
    Simulator run = start(core.module());
    for (long before : new long[] {1, 24}) {
      IntStream.range(0, 3).forEach(i -> set(run, "in_a_" + i, i + 2));
      assertThat(call(run)).isEqualTo(core.latency());
      assertThat(IntStream.range(0, 4).mapToObj(i -> run.peek("out_y_" + i)))
          .containsExactly(2 * before, 6 * before, 24 * before, 0L);
      set(run, Core.RELEASE, 1);
      run.clock();
    }
  }

  @Test
  void aLoopOnDataIsNamedAsTheVariation() throws IOException {
    var core =
        (Core.Called)
            core("int f(unsigned x) {\n int n = 0;\n do n++; while (x >>= 1);\n return n; }");
    assertThat(core.variation()).contains("loop at").endsWith("f.c:3");
    Simulator run = start(core.module());
    set(run, "in_x_0", 1000);
    call(run);
    assertThat(run.peek("out_result_0")).isEqualTo(10);
  }

  @Test
  void aModelIsRightOnlyInTheCycleOfItsContract() throws IOException {
    var module =
        new VerilogModule(
            "m",
            List.of(),
            new TreeMap<>(),
            "",
            "",
            false,
            "",
            function("long f(long b, long a) { return a * 100 + b; }"),
            Location.NONE);
    var block =
        new Block(
            "M",
            List.of(port("a", 4, true), port("b", 4, false)),
            List.of(port("p", 12, true)),
            new Block.Fixed(module, new Contract(2, 1, 1)),
            Location.NONE);
    Simulator run = start(blocks().model(block));
    set(run, "in_a_0", -2);
    set(run, "in_b_0", 15);
    var isRight = new ArrayList<Boolean>();
    for (int cycle = 0; cycle < 5; cycle++) {
      set(run, Core.START, cycle == 0 ? 1 : 0);
      isRight.add(run.peek("out_p_0") == (-185 & 0xFFF));
      run.clock();
    }
    assertThat(isRight).containsExactly(false, false, true, false, false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          int f(int *a, int i) { return a[i]; } | needs a size
          int f(int a[5000]) { return a[1]; } | rate is at most 1024
          struct s { long a, b; }; long f(struct s x) { return x.b; } | wider than a token
          void exit(int); int f(int x) { if (x) exit(1); return 0; } | no status port
          int f(int *result) { *result = 1; return 0; } | rename this parameter
          int g(void) { return 0; } | no function 'f'
          """)
  void whatHasNoMeaningIsRefused(String source, String message) throws IOException {
    Block.CFunction f = function(source);
    assertThatThrownBy(() -> blocks().inputs(f)).isInstanceOf(InputRejectedException.class);
    assertThat(diagnostics.all())
        .singleElement()
        .extracting(Diagnostic::message)
        .asString()
        .contains(message);
  }

  @Test
  void printingAndUnmetPragmasGetWarnings() throws IOException {
    core(
        """
        int printf(const char *, ...);
        int f(int n) {
          for (int i = 0; i < 3; i++) {
        #pragma HLS unroll
            printf("%d", n += i);
          }
          while (n % 7) {
        #pragma HLS unroll
            n += 3;
          }
          return n;
        }
        """);
    assertThat(diagnostics.all()).map(warning -> warning.location().line()).containsExactly(5, 8);
  }

  /** Starts a call, spoils its inputs, and counts the cycles until it is done. */
  private static int call(Simulator run) {
    assertThat(run.peek(Core.CAN_START)).isOne();
    set(run, Core.RELEASE, 0);
    set(run, Core.START, 1);
    run.clock();
    run.netlist().inputs().forEach(port -> run.poke(port.wire(), 0));
    int cycles = 1;
    for (; run.peek(Core.DONE) == 0 && cycles < 1000; cycles++) {
      run.clock();
    }
    return cycles;
  }

  private static Simulator start(NetModule module) {
    var run = new Simulator(FlatNetlist.of(module), 1);
    run.setReset(true);
    run.clock();
    run.setReset(false);
    return run;
  }

  private static void set(Simulator run, String port, long value) {
    run.poke(run.net(port), value);
  }

  private static StreamPort port(String name, int width, boolean signed) {
    return new StreamPort(name, width, 1, signed, Location.NONE);
  }

  private static String describe(StreamPort port) {
    return port.name() + (port.signed() ? " i" : " u") + port.width() + "*" + port.rate();
  }

  private Core core(String source) throws IOException {
    return blocks().core(function(source), PERIOD);
  }

  private Block.CFunction function(String source) throws IOException {
    Path file = Files.writeString(folder.resolve("f.c"), source);
    return new Block.CFunction(
        List.of(file), "f", new TreeMap<>(Map.of("START", "7")), Location.NONE);
  }

  private static Target target() {
    return Target.builtIn("xc7").orElseThrow();
  }

  private CBlocks blocks() {
    var settings =
        new Settings(
            null,
            new KernelExtractor.Options(Set.of(), OptionalInt.empty(), false, false),
            true,
            false,
            false,
            false,
            target(),
            PERIOD,
            Latencies.NONE,
            1,
            BusOptions.NONE,
            new BufferGoal(null, false, null, false, 0),
            ResetStyle.SYNC_HIGH,
            null,
            null,
            false);
    var controls = new PassRunner.Controls(Set.of(), null, Set.of(), false, true);
    return new CBlocks(
        settings, PreprocessorOptions.NONE, new PassRunner(controls, System.err), diagnostics);
  }
}
