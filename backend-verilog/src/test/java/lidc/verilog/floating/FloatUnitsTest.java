package lidc.verilog.floating;

import static lidc.ir.cdfg.Type.F32;
import static lidc.ir.cdfg.Type.F64;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import lidc.ir.area.AreaEstimate;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Port;
import lidc.ir.target.Target;
import lidc.ir.timing.CriticalPath;
import lidc.sim.netlist.Simulator;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.arithmetic.Pipeliner;
import lidc.verilog.print.OutsideTools;
import lidc.verilog.print.ResetStyle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares each unit with Java's arithmetic. {@code -Dlidc.operands=N} sets on how many. */
class FloatUnitsTest {
  private static final int OPERANDS = Integer.getInteger("lidc.operands", 10_000);
  private static final Target TARGET = Target.xc7();
  private static final Datapaths USUAL = new Datapaths(TARGET, 5000);

  /** Fast enough that adders, comparators and shifters are built in pieces. */
  private static final Datapaths FAST = new Datapaths(TARGET, 2000);

  private final EdgeOperands operands = new EdgeOperands();

  static List<Computation> binaryOperations() {
    return operations().stream().filter(operation -> operation.operands().size() == 2).toList();
  }

  static List<Computation> operations() {
    var all = new ArrayList<Computation>();
    for (Type type : List.of(F32, F64)) {
      EnumSet.range(Opcode.FADD, Opcode.FLE).forEach(opcode -> all.add(inOneType(opcode, type)));
      all.add(Computation.of(Opcode.FCONVERT, type.equals(F32) ? F64 : F32, type));
      for (Type integer : List.of(Type.I32, Type.I64)) {
        all.add(Computation.of(Opcode.SITOF, type, integer));
        all.add(Computation.of(Opcode.UITOF, type, integer));
        all.add(Computation.of(Opcode.FTOSI, integer, type));
        all.add(Computation.of(Opcode.FTOUI, integer, type));
      }
    }
    return all;
  }

  private static Computation inOneType(Opcode opcode, Type type) {
    return switch (opcode) {
      case FSQRT -> Computation.of(opcode, type, type);
      case FEQ, FLT, FLE -> Computation.of(opcode, Type.I1, type, type);
      default -> Computation.of(opcode, type, type, type);
    };
  }

  @ParameterizedTest
  @MethodSource("operations")
  void equalsArithmeticAtItsDefaultLatency(Computation operation) {
    check(USUAL, operation, USUAL.leastLatency(operation), OPERANDS);
  }

  @ParameterizedTest
  @MethodSource("operations")
  void equalsArithmeticAtOtherLatencies(Computation operation) {
    check(USUAL, operation, 0, 500);
    check(FAST, operation, 7, 500);
  }

  @ParameterizedTest
  @MethodSource("binaryOperations")
  void equalsArithmeticWithAConstantOperand(Computation operation) {
    double[] constants = {-0.0, 0.5, -3.3, 1e-40, 1e-310, Double.NEGATIVE_INFINITY, Double.NaN};
    for (int i = 0; i < 2 * constants.length; i++) {
      long bits = Arithmetic.fromDouble(operation.from(), constants[i / 2]);
      check(USUAL, operation.withConstant(i % 2, bits), i % 3, 200);
    }
  }

  @ParameterizedTest
  @MethodSource("operations")
  void theLeastLatencyMeetsThePeriod(Computation operation) {
    for (int period : new int[] {operation.opcode() == Opcode.FMUL ? 4000 : 2500, 5000, 10_000}) {
      var datapaths = new Datapaths(TARGET, period);
      NetModule unit = datapaths.build(operation, datapaths.leastLatency(operation));

      assertThat(CriticalPath.of(unit, TARGET, port -> port.equals("y") ? 0 : 1200).delay())
          .as("%s at %d ps", unit, period)
          .isLessThanOrEqualTo(period);
    }
  }

  @ParameterizedTest
  @CsvSource({"FADD, 3, 4", "FMUL, 4, 6", "FDIV, 14, 26", "FSQRT, 13, 33", "FLT, 0, 0"})
  void hasTheDocumentedLatencies(Opcode opcode, int single, int wide) {
    assertThat(USUAL.leastLatency(inOneType(opcode, F32))).isEqualTo(single);
    assertThat(USUAL.leastLatency(inOneType(opcode, F64))).isEqualTo(wide);
  }

  @Test
  void aPowerOfTwoNeedsNoMultiplier() {
    Computation halve = inOneType(Opcode.FMUL, F64).withConstant(1, Arithmetic.fromDouble(F64, .5));

    assertThat(AreaEstimate.of(USUAL.build(halve, 0), TARGET).total().dsps()).isZero();
  }

  @Test
  void passesTheOutsideTools(@TempDir Path folder) throws Exception {
    var m = new ModuleBuilder("top");
    for (Computation operation : operations()) {
      NetModule unit = USUAL.build(operation, 2);
      InstancePorts instance = m.instance(unit.name(), unit);
      for (Port port : unit.inputs()) {
        instance.connect(port.name(), m.input(unit.name() + port.name(), port.width()));
      }
      m.output(unit.name() + "y", instance.output("y"));
    }
    var tools = new OutsideTools(folder);
    tools.lint(m.build(), ResetStyle.SYNC_HIGH);

    tools.yosys("hierarchy -top top; proc; check -assert");
  }

  /** Streams operands through, one set in each cycle. */
  private void check(Datapaths datapaths, Computation operation, int latency, int count) {
    NetModule unit = datapaths.build(operation, latency);
    var simulator = new Simulator(FlatNetlist.of(unit), 1);
    for (int stage = 0; stage < latency; stage++) {
      simulator.poke(simulator.net(Pipeliner.enable(stage)), 1);
    }
    long[][] inFlight = new long[latency + 1][];
    for (int cycle = 0; cycle < count + latency; cycle++) {
      inFlight[cycle % inFlight.length] = drive(operation, simulator);
      if (cycle >= latency) {
        long[] due = inFlight[(cycle - latency) % inFlight.length];
        long expected = operation.apply(due);
        long actual = simulator.peek(Datapaths.RESULT);
        if (actual != expected) {
          fail("%s of %x and %x is %x, not %x", unit, due[0], due[1], actual, expected);
        }
      }
      simulator.clock();
    }
  }

  private long[] drive(Computation operation, Simulator simulator) {
    long[] inputs = operands.next(operation);
    int next = 0;
    for (int i = 0; i < operation.operands().size(); i++) {
      if (operation.operands().get(i).immediate().isEmpty()) {
        simulator.poke(simulator.net(Computation.port(i)), inputs[next++]);
      }
    }
    return inputs;
  }
}
