package lidc.verilog.print;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** Seeded designs with every kind of cell, dead bits, awkward names and some hierarchy. */
final class RandomDesign {
  private static final int[] WIDTHS = {1, 1, 2, 5, 8, 31, 32, 33, 64};
  private static final List<String> NAMES =
      List.of("x", "reg", "logic", "set", "clk", "rst", "unused", "t7", "for.line3", "unit", "top");
  private static final List<BinaryOperator<Wire>> BINARY =
      List.of(
          Wire::and, Wire::or, Wire::xor, Wire::add, Wire::sub, Wire::eq, Wire::ne, Wire::ult,
          Wire::ule, Wire::slt, Wire::sle);
  private static final List<BinaryOperator<Wire>> SHIFTS =
      List.of(Wire::shl, Wire::lshr, Wire::ashr);

  private final Random random;
  private final ModuleBuilder m;
  private final List<Wire> wires = new ArrayList<>();

  private RandomDesign(String name, Random random) {
    this.random = random;
    m = new ModuleBuilder(name, "verilator lint_off */ `define \\");
  }

  static NetModule of(String name, long seed, int depth) {
    return new RandomDesign(name, new Random(seed)).build(depth);
  }

  private NetModule build(int depth) {
    for (String name : List.of("x", "input", "y")) {
      wires.add(m.input(name, width()));
    }
    Register state = m.register(name(), width(), random.nextLong());
    ForwardWire late = m.wire(name(), state.width());
    wires.addAll(List.of(state, late, m.reset()));
    for (int i = 0; i < 60; i++) {
      Wire wire = depth > 0 && i % 20 == 10 ? instance(depth - 1) : operation();
      wires.add(
          random.nextInt(6) == 0 ? wire.named(name()).comment("synopsys translate_off\n") : wire);
      if (random.nextInt(3) == 0) {
        m.output("o" + i, wire);
      }
    }
    late.drive(state);
    state.loadWhen(pick(1), pick(state.width()));
    m.output("output", pick(width()));
    return m.build();
  }

  private Wire operation() {
    Wire a = pick();
    return switch (random.nextInt(14)) {
      case 0 -> a.not();
      case 1 -> random.nextBoolean() ? a.any() : a.all();
      case 2 -> SHIFTS.get(random.nextInt(SHIFTS.size())).apply(a, pick(1 + random.nextInt(7)));
      case 3 -> a.mul(pick(width()), width());
      case 4 -> a.smul(pick(width()), width());
      case 5 -> pick(1).mux(a, pick(a.width()));
      case 6 -> a.concat(pick(Math.min(width(), Long.SIZE - a.width())));
      case 7 -> a.sext(Math.max(a.width(), width()));
      case 8 -> memory(a);
      default -> BINARY.get(random.nextInt(BINARY.size())).apply(a, pick(a.width()));
    };
  }

  /** Every read has an initialised word to give, and the first clock edge fills its register. */
  private Wire memory(Wire data) {
    int depth = 1 + random.nextInt(9);
    RamPorts ram =
        m.ram(name(), data.width(), depth, random.longs(random.nextInt(depth + 1)).toArray());
    if (random.nextBoolean()) {
      ram.write(pick(1).and(m.reset().not()), pick(), data);
    }
    return random.nextBoolean()
        ? ram.read(pick())
        : m.reset().mux(data.constant(0), ram.readRegistered(pick(1).or(m.reset()), pick()));
  }

  private Wire instance(int depth) {
    NetModule unit = of("unit", random.nextLong(), depth);
    InstancePorts instance = m.instance(name(), unit).comment("/* é");
    unit.inputs().forEach(port -> instance.connect(port.name(), pick(port.width())));
    return instance.output("output");
  }

  /** Mostly a recent wire, so that expressions nest. */
  private Wire pick() {
    int reach = random.nextBoolean() ? 2 : wires.size();
    return wires.get(wires.size() - 1 - random.nextInt(reach));
  }

  private Wire pick(int width) {
    if (random.nextInt(8) == 0) {
      return m.constant(width, random.nextBoolean() ? random.nextLong() : random.nextInt(3) - 1);
    }
    Wire wire = pick();
    int spare = wire.width() - width;
    return spare < 0 ? wire.zext(width) : wire.low(width + random.nextInt(spare + 1)).high(width);
  }

  private int width() {
    return WIDTHS[random.nextInt(WIDTHS.length)];
  }

  private String name() {
    return NAMES.get(random.nextInt(NAMES.size()));
  }
}
