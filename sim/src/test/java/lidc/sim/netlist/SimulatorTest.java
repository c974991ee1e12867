package lidc.sim.netlist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;

class SimulatorTest {
  @Test
  void agreesWithAPlainEvaluatorOnSmallDesigns() {
    for (int seed = 0; seed < 300; seed++) {
      compare(RandomNetlists.design(seed, 5 + seed), seed, 40);
    }
  }

  @Test
  void agreesWithAPlainEvaluatorAcrossManyClasses() {
    FlatNetlist netlist = RandomNetlists.design(1, 20_000);
    var logic = new Logic(netlist);

    assertThat(new Layout(logic, new Partitions(logic)).banks()).isGreaterThan(8);
    compare(netlist, 1, 40);
  }

  @Test
  void theCostliestStepsStayWithinTheLimitsOfTheJvm() {
    // Each step has constants of its own and far operands, and wakes its own readers in two banks.
    var m = new ModuleBuilder("dense");
    var random = new SplittableRandom(1);
    int count = 8 * Bank.SIZE * Partitions.MOST_STEPS;
    Wire select = m.input("select", 1);
    List<Wire> chain = new ArrayList<>(List.of(m.input("in", 63)));
    for (int i = 0; i < count; i++) {
      Wire last = chain.get(i);
      Wire far = chain.get(i / 2 + random.nextInt(i / 2 + 1));
      chain.add(
          switch (i % 3) {
            case 0 -> last.smul(far, 63);
            case 1 -> last.smul(last.constant(random.nextLong()), 63);
            default -> select.mux(last, far);
          });
    }
    m.output("out", chain.get(count));
    var logic = new Logic(FlatNetlist.of(m.build()));
    var partitions = new Partitions(logic);
    var layout = new Layout(logic, partitions);
    var compiler =
        new BankCompiler(logic, partitions, layout, node -> true, new long[layout.banks()]);

    for (int bank = 0; bank < layout.banks(); bank++) {
      assertThat(longestMethod(compiler.classFile(bank))).isBetween(1, 7999);
    }
  }

  @Test
  void powersUpWithBitsThatFollowFromTheSeed() {
    var m = new ModuleBuilder("top");
    Register register = m.register("register", 64);
    register.next(register);
    RamPorts ram = m.ram("ram", 64, 4);
    ram.write(m.input("enable", 1), m.constant(2, 0), register);
    m.output("word", ram.read(m.constant(2, 3)));
    FlatNetlist netlist = FlatNetlist.of(m.build());

    for (String wire : List.of("register", "word")) {
      assertThat(new Simulator(netlist, 1).peek(wire))
          .isEqualTo(new Simulator(netlist, 1).peek(wire))
          .isNotEqualTo(new Simulator(netlist, 2).peek(wire));
    }
  }

  @Test
  void peeksAtWiresThatNothingUses() {
    var simulator = new Simulator(counterInside(), 1);
    simulator.setReset(true);
    simulator.clock();
    simulator.setReset(false);
    simulator.poke(simulator.net("go"), 1);
    simulator.clock();

    assertThat(simulator.peek("unit.count")).isEqualTo(1);
    assertThat(simulator.peek("unit.inverse")).isEqualTo(2);
    assertThatThrownBy(() -> simulator.peek("unit.nothing")).hasMessageContaining("unit.nothing");
    assertThatThrownBy(() -> simulator.poke(simulator.net("value"), 0))
        .hasMessageContaining("no input");
  }

  @Test
  void writesAWaveformWithTheHierarchy() {
    var simulator = new Simulator(counterInside(), 1);
    simulator.setReset(true);
    simulator.clock();
    var text = new StringWriter();
    var waveform = new VcdWriter(simulator, text, "rst_n", true, VcdWriter.Window.ALL);
    for (int cycle = 0; cycle < 3; cycle++) {
      simulator.setReset(cycle == 0);
      simulator.poke(simulator.net("go"), 1);
      waveform.sample();
      simulator.clock();
    }

    assertThat(text.toString())
        .isEqualTo(
            """
            $version lidc $end
            $timescale 1ns $end
            $scope module top $end
            $var wire 1 ! clk $end
            $var wire 1 " rst_n $end
            $var wire 1 $ go $end
            $var wire 2 # value [1:0] $end
            $scope module unit $end
            $var wire 1 $ step $end
            $var wire 2 # value [1:0] $end
            $var wire 2 # count [1:0] $end
            $var wire 2 & inverse [1:0] $end
            $upscope $end
            $upscope $end
            $enddefinitions $end
            #0
            $dumpvars
            0!
            0"
            b0 #
            1$
            b11 &
            $end
            #10
            1!
            1"
            #15
            0!
            #20
            1!
            b1 #
            b10 &
            #25
            0!
            """);
  }

  private static FlatNetlist counterInside() {
    var counter = new ModuleBuilder("counter");
    Register count = counter.register("count", 2, 0);
    count.not().named("inverse");
    count.loadWhen(counter.input("step", 1), count.add(1));
    counter.output("value", count);
    var top = new ModuleBuilder("top");
    InstancePorts unit = top.instance("unit", counter.build());
    unit.connect("step", top.input("go", 1));
    top.output("value", unit.output("value"));
    return FlatNetlist.of(top.build());
  }

  /** Changes few inputs at a time, and sometimes twice in a cycle, so that skipping matters. */
  private static void compare(FlatNetlist netlist, long seed, int cycles) {
    var random = new SplittableRandom(seed);
    var simulator = new Simulator(netlist, seed);
    var plain = new PlainEvaluator(netlist);
    for (int net = 0; net < netlist.size(); net++) {
      plain.values[net] = netlist.op(net).isState() ? simulator.peek(net) : 0;
    }
    for (int cycle = 0; cycle < cycles; cycle++) {
      do {
        plain.reset = random.nextInt(12) == 0;
        simulator.setReset(plain.reset);
        for (Port input : netlist.inputs()) {
          if (random.nextInt(4) == 0) {
            long value = RandomNetlists.value(random);
            simulator.poke(input.wire(), value);
            plain.values[input.wire()] = value & Op.mask(input.width());
          }
        }
        plain.settle();
        long[] seen = IntStream.range(0, netlist.size()).mapToLong(simulator::peek).toArray();
        assertThat(Arrays.mismatch(seen, plain.values))
            .as("the first wrong net, with seed %d, in cycle %d", seed, cycle)
            .isNegative();
      } while (random.nextInt(4) == 0);
      assertThat(simulator.clock()).isEqualTo(plain.clock());
    }
  }

  /**
   * The greatest code length in a class file that has one plain field, and only code in methods.
   */
  private static int longestMethod(byte[] classFile) {
    var reader = new ClassReader(classFile);
    int at = reader.header + 18;
    int methods = reader.readUnsignedShort(at);
    at += 2;
    int longest = 0;
    for (int i = 0; i < methods; i++) {
      longest = Math.max(longest, reader.readInt(at + 18));
      at += 14 + reader.readInt(at + 10);
    }
    return longest;
  }
}
