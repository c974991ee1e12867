package lidc.verilog.arithmetic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import lidc.ir.area.AreaEstimate;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.handshake.Fold;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;
import lidc.ir.target.Area;
import lidc.ir.target.Target;
import lidc.ir.timing.CriticalPath;
import lidc.sim.netlist.Simulator;
import lidc.verilog.floating.EdgeOperands;
import lidc.verilog.print.OutsideTools;
import lidc.verilog.print.ResetStyle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FoldedDatapathsTest {
  private static final Target ICE40 = Target.builtIn("ice40").orElseThrow();
  private static final Datapaths USUAL = new Datapaths(Target.xc7(), 5000);
  private static final Datapaths WITHOUT_BLOCKS = new Datapaths(ICE40, 25_000);

  private final Random random = new Random(1);

  private static Computation of(Opcode opcode, Type type) {
    return opcode == Opcode.FSQRT
        ? Computation.of(opcode, type, type)
        : Computation.of(opcode, type, type, type);
  }

  @ParameterizedTest
  @EnumSource(names = {"MUL", "SMULH", "UMULH", "SDIV", "UDIV", "SREM", "UREM"})
  void everyFoldIsExactOnAllNarrowOperands(Opcode opcode) {
    Computation operation = of(opcode, Type.integer(5));
    check(WITHOUT_BLOCKS, operation, 1024, pair -> new long[] {pair % 32, pair / 32});
  }

  @ParameterizedTest
  @CsvSource({"MUL, 32", "MUL, 64", "SMULH, 64", "UMULH, 32", "SDIV, 32", "UREM, 62", "SREM, 47"})
  void everyFoldIsExactOnWideOperands(Opcode opcode, int width) {
    Type type = Type.integer(width);
    IntFunction<long[]> operands = unused -> new long[] {sample(type), sample(type)};
    check(USUAL, of(opcode, type), 100, operands);
    check(WITHOUT_BLOCKS, of(opcode, type), 30, operands);
  }

  @Test
  void foldsNarrowFactorsAndConstants() {
    Computation widening = Computation.of(Opcode.MUL, Type.I64, Type.I32, Type.integer(20));
    IntFunction<long[]> factors = unused -> new long[] {sample(Type.I32), sample(Type.integer(20))};
    check(USUAL, widening, 100, factors);
    check(WITHOUT_BLOCKS, widening, 20, factors);
    IntFunction<long[]> one = unused -> new long[] {sample(Type.I32)};
    check(USUAL, of(Opcode.SDIV, Type.I32).withConstant(0, -1000), 50, one);
    check(USUAL, of(Opcode.UREM, Type.I32).withConstant(1, 10), 50, one);
    check(USUAL, of(Opcode.SMULH, Type.I32).withConstant(1, 0x92492493L), 50, one);
  }

  @ParameterizedTest
  @EnumSource(names = {"FMUL", "FDIV", "FSQRT"})
  void everyFoldOfAFloatUnitIsExact(Opcode opcode) {
    var operands = new EdgeOperands();
    for (Type type : List.of(Type.F32, Type.F64)) {
      Computation operation = of(opcode, type);
      check(
          USUAL, operation, type.equals(Type.F32) ? 500 : 100, unused -> operands.next(operation));
    }
    Computation single = of(opcode, Type.F32);
    check(WITHOUT_BLOCKS, single, 100, unused -> operands.next(single));
  }

  @Test
  void aLongerIntervalTakesFewerBlocksOrLuts() {
    Computation product = of(Opcode.MUL, Type.I64);
    assertThat(areas(USUAL, Target.xc7(), product)).map(Area::dsps).containsExactly(4L, 2L, 1L);
    List<Area> dividers = areas(USUAL, Target.xc7(), of(Opcode.UDIV, Type.I32));
    assertThat(dividers).map(area -> -area.luts()).isSorted();
    assertThat(dividers.get(dividers.size() - 1).luts()).isLessThan(150);
    List<Area> products = areas(WITHOUT_BLOCKS, ICE40, of(Opcode.MUL, Type.I32));
    assertThat(products.get(products.size() - 1).luts()).isLessThan(150);
  }

  @Test
  void aProductOfOneBlockHasNoFold() {
    assertThat(USUAL.folded().folds(of(Opcode.MUL, Type.I16))).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"FMUL", "FDIV", "FSQRT"})
  void foldsMeetThePeriodAndPassTheLinter(Opcode opcode, @TempDir Path folder) throws Exception {
    Computation operation = of(opcode, Type.F32);
    List<NetModule> units = modules(USUAL, operation);
    for (NetModule unit : units) {
      assertThat(CriticalPath.of(unit, Target.xc7(), port -> port.equals("y") ? 0 : 1200).delay())
          .as("%s", unit)
          .isLessThanOrEqualTo(5000);
    }
    new OutsideTools(folder).lint(units.get(units.size() / 2), ResetStyle.SYNC_HIGH);
  }

  private static List<NetModule> modules(Datapaths datapaths, Computation operation) {
    FoldedDatapaths folded = datapaths.folded();
    return folded.folds(operation).stream().map(fold -> folded.build(operation, fold)).toList();
  }

  private static List<Area> areas(Datapaths datapaths, Target target, Computation operation) {
    return modules(datapaths, operation).stream()
        .map(unit -> AreaEstimate.of(unit, target).total())
        .toList();
  }

  private long sample(Type type) {
    return random.nextLong() >> random.nextInt(Long.SIZE) & type.mask();
  }

  private void check(
      Datapaths datapaths, Computation operation, int count, IntFunction<long[]> operands) {
    List<Fold> folds = datapaths.folded().folds(operation);
    assertThat(folds).isNotEmpty();
    folds.forEach(
        fold -> check(datapaths.folded().build(operation, fold), operation, fold, count, operands));
  }

  /** Starts mostly as soon as it may, freezes at random, and drives noise in all other cycles. */
  private void check(
      NetModule unit, Computation operation, Fold fold, int count, IntFunction<long[]> operands) {
    record Due(long cycle, long value) {}
    var simulator = new Simulator(FlatNetlist.of(unit), 1);
    simulator.setReset(true);
    simulator.clock();
    simulator.setReset(false);
    Deque<Due> due = new ArrayDeque<>();
    Long last = null;
    long cycle = 0;
    long free = 0;
    for (int started = 0; started < count || !due.isEmpty(); simulator.clock()) {
      boolean enabled = random.nextInt(8) > 0;
      boolean starts = enabled && started < count && cycle >= free && random.nextInt(4) > 0;
      long[] inputs = starts ? operands.apply(started++) : random.longs(2).toArray();
      for (int i = 0, next = 0; i < operation.operands().size(); i++) {
        Computation.Operand operand = operation.operands().get(i);
        if (operand.immediate().isEmpty()) {
          simulator.poke(
              simulator.net(Computation.port(i)), inputs[next++] & operand.type().mask());
        }
      }
      simulator.poke(simulator.net(FoldedDatapaths.START), starts || !enabled ? 1 : 0);
      simulator.poke(simulator.net(FoldedDatapaths.ENABLE), enabled ? 1 : 0);
      if (starts) {
        due.add(new Due(cycle + fold.latency(), operation.apply(inputs)));
        free = cycle + fold.interval();
      }
      boolean done = !due.isEmpty() && due.peek().cycle == cycle;
      last = done ? Long.valueOf((enabled ? due.remove() : due.peek()).value) : last;
      if ((simulator.peek(FoldedDatapaths.DONE) != 0) != done
          || (last != null && simulator.peek(Datapaths.RESULT) != last)) {
        fail(
            "%s gives %x, not %x, in cycle %d",
            unit, simulator.peek(Datapaths.RESULT), last, cycle);
      }
      cycle += enabled ? 1 : 0;
    }
  }
}
