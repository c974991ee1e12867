package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToLongFunction;
import lidc.frontend.lid.LidReader;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.source.Diagnostics;
import lidc.ir.system.Block;
import lidc.ir.system.Contract;
import lidc.sim.netlist.Simulator;
import lidc.verilog.core.ChainCore;
import lidc.verilog.core.Core;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Chains keep their contracts, around members whose outputs are garbage outside their one cycle.
 */
class ChainsTest {
  private static final String BLOCKS =
      """
      lid 1
      block Add(L, H = 1) = fixed "m.v" pair { in a: 32;  in b: 32;  out y: 32;  latency L;  hold H; }
      block Mul(L) = fixed "m.v" pair { in a: 32;  in b: 32;  out y: 32;  latency L; }
      block Mux = fixed "m.v" mux { in op: 1;  in a: 32;  in b: 32;  out y: 32;  latency 0; }
      chain Unit(ADD, MUL) {
        in op: 1;  in a: 32;  in b: 32;  out y: 32;
        add: Add(L = ADD);  mul: Mul(L = MUL);  mux: Mux;
        a -> add.a, mul.a;  b -> add.b, mul.b;
        op -> mux.op;  add.y -> mux.a;  mul.y -> mux.b;  mux.y -> y;
      }
      chain Slow(ADD, MUL) {
        in op: 1;  in a: 32;  in b: 32;  out y: 32;
        unit: Unit(ADD = ADD, MUL = MUL);  add: Add(L = 3, H = 3);
        op -> unit.op;  a -> unit.a, add.a;  b -> unit.b;  unit.y -> add.b;  add.y -> y;
      }
      """;
  private static final int OPERATIONS = 20;

  @TempDir Path folder;

  private record Operands(long op, long a, long b) {
    long result() {
      return op == 1 ? a + b : a * b;
    }
  }

  @Test
  void theArithmeticUnitNeeds68BalancingFlipFlops() throws IOException {
    assertThat(
            core(chain("Unit", 2, 4)).module().cells().stream()
                .filter(cell -> cell.op() == Op.REGISTER && !cell.name().startsWith(Core.START))
                .mapToInt(Cell::width)
                .sum())
        .isEqualTo(68);
  }

  @Test
  void theArithmeticUnitIsRightAtAllLatencies() throws IOException {
    for (int adder = 1; adder <= 8; adder++) {
      for (int multiplier = 1; multiplier <= 8; multiplier++) {
        Core.FreeRunning unit = core(chain("Unit", adder, multiplier));
        assertThat(unit.contract()).isEqualTo(new Contract(Math.max(adder, multiplier), 1, 1));
        assertKeepsItsContract(unit, Operands::result);
      }
    }
  }

  @Test
  void aResultIsHeldForAMemberThatReadsItLonger() throws IOException {
    Core.FreeRunning slow = core(chain("Slow", 2, 4));
    assertThat(slow.contract()).isEqualTo(new Contract(7, 3, 3));
    assertKeepsItsContract(slow, operands -> operands.a() + operands.result());
  }

  private Block chain(String top, int adder, int multiplier) throws IOException {
    Files.writeString(
        folder.resolve("m.v"),
        """
        module pair #(parameter L = 1, H = 1) (input [31:0] a, b, output [31:0] y); endmodule
        module mux (input op, input [31:0] a, b, output [31:0] y); endmodule
        """);
    var options =
        new LidReader.Options(top, Map.of("ADD", "" + adder, "MUL", "" + multiplier), 5000, false);
    Path file = Files.writeString(folder.resolve("unit.lid"), BLOCKS);
    var noPorts = new LidReader.Ports(List.of(), List.of());
    return new LidReader(List.of(file), options, function -> noPorts, new Diagnostics())
        .network()
        .parts()
        .get(0)
        .block();
  }

  /** A fixed block reads its operands in the last cycle that it may. */
  private static Core.FreeRunning core(Block block) {
    if (!(block.body() instanceof Block.Fixed fixed)) {
      return ChainCore.of(block, ChainsTest::core);
    }
    var m = new ModuleBuilder(block.name());
    Wire start = m.input(Core.START, 1);
    List<Wire> in =
        block.inputs().stream().map(port -> m.input(Core.input(port, 0), port.width())).toList();
    Wire value =
        switch (block.name()) {
          case "Add" -> in.get(0).add(in.get(1));
          case "Mul" -> in.get(0).mul(in.get(1), 32);
          default -> in.get(0).mux(in.get(1), in.get(2));
        };
    Contract contract = fixed.contract();
    Wire result = delayed(m, value, contract.latency() - (contract.hold() - 1));
    m.output("out_y_0", delayed(m, start, contract.latency()).mux(result, result.not()));
    return new Core.FreeRunning(m.build(), contract);
  }

  private static Wire delayed(ModuleBuilder m, Wire value, int cycles) {
    Wire last = value;
    for (int i = 0; i < cycles; i++) {
      Register stage = m.register("stage", value.width());
      stage.next(last);
      last = stage;
    }
    return last;
  }

  private static void assertKeepsItsContract(
      Core.FreeRunning core, ToLongFunction<Operands> meaning) {
    var simulator = new Simulator(FlatNetlist.of(core.module()), 1);
    var random = new Random(1);
    Contract contract = core.contract();
    Map<Integer, Long> due = new HashMap<>();
    var operands = new Operands(0, 0, 0);
    for (int cycle = 0; cycle < OPERATIONS * contract.interval(); cycle++) {
      int phase = cycle % contract.interval();
      if (phase == 0 || phase >= contract.hold()) {
        operands =
            new Operands(random.nextInt(2), random.nextInt(1 << 15), random.nextInt(1 << 15));
      }
      if (phase == 0) {
        due.put(cycle + contract.latency(), meaning.applyAsLong(operands));
      }
      simulator.poke(simulator.net(Core.START), phase == 0 ? 1 : 0);
      simulator.poke(simulator.net("in_op_0"), operands.op());
      simulator.poke(simulator.net("in_a_0"), operands.a());
      simulator.poke(simulator.net("in_b_0"), operands.b());
      if (due.containsKey(cycle)) {
        assertThat(simulator.peek("out_y_0")).as("cycle %d", cycle).isEqualTo(due.get(cycle));
      }
      simulator.clock();
    }
  }
}
