package lidc.verilog.arithmetic;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import lidc.ir.area.AreaEstimate;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Computation.Operand;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Port;
import lidc.ir.source.Diagnostics;
import lidc.ir.target.Target;
import lidc.ir.timing.CriticalPath;
import lidc.ir.timing.UnitTiming;
import lidc.sim.netlist.Simulator;
import lidc.verilog.print.OutsideTools;
import lidc.verilog.print.ResetStyle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DatapathsTest {
  private static final Target TARGET = Target.xc7();
  private static final Datapaths USUAL = new Datapaths(TARGET, 5000);

  /** Fast enough that adders, comparators and shifters are built in pieces. */
  private static final Datapaths FAST = new Datapaths(TARGET, 1600);

  private static final Datapaths WITHOUT_BLOCKS =
      new Datapaths(Target.builtIn("ice40").orElseThrow(), 20_000);

  private final Random random = new Random(1);

  static Set<Opcode> binaryOpcodes() {
    return EnumSet.range(Opcode.ADD, Opcode.ULE);
  }

  private static Computation binary(Opcode opcode, int width) {
    Type type = Type.integer(width);
    boolean compares = EnumSet.range(Opcode.EQ, Opcode.ULE).contains(opcode);
    return Computation.of(opcode, compares ? Type.I1 : type, type, type);
  }

  @ParameterizedTest
  @MethodSource("binaryOpcodes")
  void equalsArithmeticOnAllNarrowOperands(Opcode opcode) {
    for (int width = 1; width <= 5; width++) {
      int bits = width;
      List<long[]> all =
          LongStream.range(0, 1 << (2 * bits)).mapToObj(i -> new long[] {i, i >> bits, 0}).toList();
      check(USUAL, binary(opcode, width), 0, all);
      check(FAST, binary(opcode, width), width, all);
    }
  }

  @ParameterizedTest
  @MethodSource("binaryOpcodes")
  void equalsArithmeticOnWideOperandsAtAnyLatency(Opcode opcode) {
    for (int width : new int[] {18, 19, 32, 47, 63, 64}) {
      Computation operation = binary(opcode, width);
      check(USUAL, operation, width == 32 ? 70 : width % 4, samples(width));
      check(FAST, operation, width == 32 ? FAST.leastLatency(operation) : 5, samples(width));
    }
  }

  @ParameterizedTest
  @MethodSource("binaryOpcodes")
  void equalsArithmeticWithAConstantOperand(Opcode opcode) {
    for (long constant : new long[] {0, 1, -1, 10, 1L << 31, random.nextLong()}) {
      for (int position = 0; position < 2; position++) {
        int width = random.nextBoolean() ? 32 : 64;
        Computation operation = binary(opcode, width).withConstant(position, constant);
        check(USUAL, operation, random.nextInt(4), samples(width));
      }
    }
  }

  @Test
  void multipliesAllNarrowFactorsInBlocksAndInRows() throws IOException {
    String tinyBlocks;
    try (InputStream in = Target.class.getResourceAsStream("xc7.target")) {
      tinyBlocks = new String(in.readAllBytes(), UTF_8).replace("dsp 24 17", "dsp 5 4");
    }
    var blocks = new Datapaths(Target.parse("tiny", tinyBlocks, new Diagnostics()), 5000);
    for (Datapaths datapaths : List.of(blocks, WITHOUT_BLOCKS)) {
      for (int[] widths : new int[][] {{7, 6, 13}, {7, 6, 9}, {1, 7, 9}, {6, 6, 6}, {2, 8, 16}}) {
        Type result = Type.integer(widths[2]);
        Type first = Type.integer(widths[0]);
        List<long[]> all =
            LongStream.range(0, 1 << (widths[0] + widths[1]))
                .mapToObj(i -> new long[] {i, i >> widths[0], 0})
                .toList();
        check(
            datapaths, Computation.of(Opcode.MUL, result, first, Type.integer(widths[1])), 0, all);
        List<long[]> firsts = all.subList(0, 1 << widths[0]);
        check(datapaths, Computation.of(Opcode.MUL, result, first), 1, firsts);
        for (long constant : new long[] {-1, -3, -32, 21, 48}) {
          Computation scaled = Computation.of(Opcode.MUL, result, first, result);
          check(datapaths, scaled.withConstant(1, constant), 0, firsts);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"32, 32, 32, 3", "16, 16, 32, 1", "25, 18, 64, 1", "32, 16, 32, 2", "33, 33, 64, 4"})
  void aProductTakesTheBlocksOfItsRealWidths(int first, int second, int result, int blocks) {
    Computation operation =
        Computation.of(Opcode.MUL, Type.integer(result), Type.integer(first), Type.integer(second));
    check(USUAL, operation, USUAL.leastLatency(operation), samples(first));
    check(WITHOUT_BLOCKS, operation, WITHOUT_BLOCKS.leastLatency(operation), samples(first));
    assertThat(AreaEstimate.of(USUAL.build(operation, 0), TARGET).total().dsps()).isEqualTo(blocks);
  }

  @Test
  void aSquareSavesABlock() {
    Computation square = Computation.of(Opcode.MUL, Type.I32, Type.I32);
    check(USUAL, square, 2, samples(32));
    assertThat(AreaEstimate.of(USUAL.build(square, 0), TARGET).total().dsps()).isEqualTo(2);
  }

  @Test
  void convertsSelectsAndShiftsByOtherTypes() {
    for (Computation operation :
        List.of(
            Computation.of(Opcode.TRUNC, Type.I8, Type.I32),
            Computation.of(Opcode.ZEXT, Type.I64, Type.I8),
            Computation.of(Opcode.SEXT, Type.I64, Type.I8),
            Computation.of(Opcode.BITCAST, Type.F32, Type.I32),
            Computation.of(Opcode.OFFSET, Type.POINTER, Type.POINTER, Type.I64),
            Computation.of(Opcode.SELECT, Type.I16, Type.I1, Type.I16, Type.I16),
            Computation.of(Opcode.ASHR, Type.I64, Type.I64, Type.integer(3)),
            Computation.of(Opcode.SHL, Type.I8, Type.I8, Type.I64))) {
      check(USUAL, operation, 0, samples(64));
      check(FAST, operation, 2, samples(64));
    }
  }

  @ParameterizedTest
  @MethodSource("binaryOpcodes")
  void theLeastLatencyMeetsThePeriod(Opcode opcode) {
    boolean multiplies = Set.of(Opcode.MUL, Opcode.SMULH, Opcode.UMULH).contains(opcode);
    for (int period : new int[] {multiplies ? 4000 : 2000, 5000, 10_000}) {
      var datapaths = new Datapaths(TARGET, period);
      for (int width : new int[] {8, 32, 64}) {
        Computation operation = binary(opcode, width);
        NetModule unit = datapaths.build(operation, datapaths.leastLatency(operation));

        assertThat(CriticalPath.of(unit, TARGET, port -> port.equals("y") ? 0 : 1200).delay())
            .as("%s at %d ps", unit, period)
            .isLessThanOrEqualTo(period);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"ADD, 0", "ASHR, 0", "MUL, 3", "UDIV, 16", "SDIV, 17"})
  void hasTheDocumentedLatencyAt32Bits(Opcode opcode, int latency) {
    assertThat(USUAL.leastLatency(binary(opcode, 32))).isEqualTo(latency);
  }

  @Test
  void theLastRegisterDrivesTheResult() {
    UnitTiming timing = UnitTiming.of(USUAL.build(binary(Opcode.SDIV, 32), 3), TARGET);

    assertThat(timing.fromState()).containsEntry("y", TARGET.register().clockToOut());
    assertThat(timing.delay("a", "y")).isEmpty();
  }

  @Test
  void constantsSaveHardware() {
    Computation multiply = binary(Opcode.MUL, 32);
    Computation shift = binary(Opcode.SHL, 32).withConstant(1, 3);

    assertThat(AreaEstimate.of(USUAL.build(multiply, 0), TARGET).total().dsps()).isEqualTo(3);
    assertThat(
            AreaEstimate.of(USUAL.build(multiply.withConstant(1, 1001), 0), TARGET).total().dsps())
        .isEqualTo(2);
    assertThat(AreaEstimate.of(USUAL.build(shift, 0), TARGET).total().luts()).isZero();
  }

  @Test
  void passesTheOutsideTools(@TempDir Path folder) throws Exception {
    var m = new ModuleBuilder("top");
    for (Opcode opcode : binaryOpcodes()) {
      NetModule unit = FAST.build(binary(opcode, 8), 3);
      InstancePorts instance = m.instance(unit.name(), unit);
      for (Port port : unit.inputs()) {
        instance.connect(port.name(), m.input(unit.name() + port.name(), port.width()));
      }
      m.output(unit.name() + "y", instance.output("y"));
    }
    var tools = new OutsideTools(folder);
    tools.lint(m.build(), ResetStyle.SYNC_HIGH);

    tools.yosys("synth -flatten -noabc -top top; check -assert");
  }

  /** Operands near zero, near powers of two, and of every length. */
  private List<long[]> samples(int width) {
    long[] edges = {0, 1, -1, 1L << (width - 1), (1L << (width - 1)) - 1};
    List<long[]> samples = new ArrayList<>();
    for (long a : edges) {
      for (long b : edges) {
        samples.add(new long[] {a, b, 0});
      }
    }
    for (int i = 0; i < 200; i++) {
      long a = sample(width);
      samples.add(
          new long[] {
            a, i % 8 == 0 ? a ^ 1L << random.nextInt(width) : sample(width), sample(width)
          });
    }
    return samples;
  }

  private long sample(int width) {
    return random.nextInt(4) == 0
        ? (1L << random.nextInt(width)) + random.nextInt(3) - 1
        : random.nextLong() >> random.nextInt(Long.SIZE);
  }

  /** Streams the operands through, while random stages hold, and follows each result along. */
  private void check(
      Datapaths datapaths, Computation operation, int latency, List<long[]> samples) {
    NetModule unit = datapaths.build(operation, latency);
    var simulator = new Simulator(FlatNetlist.of(unit), 1);
    Long[] inFlight = new Long[latency + 1];
    for (int cycle = 0; cycle < samples.size() + 2 * latency; cycle++) {
      inFlight[0] = apply(operation, samples.get(cycle % samples.size()), simulator);
      int held =
          cycle >= samples.size() && cycle < samples.size() + latency
              ? random.nextInt(latency)
              : -1;
      for (int stage = 0; stage < latency; stage++) {
        simulator.poke(simulator.net(Pipeliner.enable(stage)), stage == held ? 0 : 1);
      }
      if (cycle >= latency) {
        assertThat(simulator.peek(Datapaths.RESULT))
            .as("%s in cycle %d", unit, cycle)
            .isEqualTo(inFlight[latency]);
      }
      simulator.clock();
      for (int stage = latency - 1; stage >= 0; stage--) {
        inFlight[stage + 1] = inFlight[stage == held ? stage + 1 : stage];
      }
    }
  }

  /** Drives the inputs, and gives the result that is due. */
  private static long apply(Computation operation, long[] sample, Simulator simulator) {
    long[] values = new long[3];
    for (int i = 0; i < operation.operands().size(); i++) {
      Operand operand = operation.operands().get(i);
      values[i] = operand.immediate().orElse(sample[i] & operand.type().mask());
      if (operand.immediate().isEmpty()) {
        simulator.poke(simulator.net(Computation.port(i)), values[i]);
      }
    }
    Type first = operation.operands().get(0).type();
    if (operation.opcode() == Opcode.MUL) {
      int last = operation.operands().size() - 1;
      long second = operation.operands().get(last).type().signed(values[last]);
      return first.signed(values[0]) * second & operation.result().mask();
    }
    return Arithmetic.evaluate(
        operation.opcode(), operation.result(), first, values[0], values[1], values[2]);
  }
}
