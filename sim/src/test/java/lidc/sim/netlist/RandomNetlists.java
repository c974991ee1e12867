package lidc.sim.netlist;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** Seeded designs with every kind of cell, edge-case widths, and constants that cross ports. */
final class RandomNetlists {
  private static final int[] WIDTHS = {1, 1, 1, 2, 6, 7, 16, 32, 33, 63, 64, 64};
  private static final int INPUTS = 4;

  private final SplittableRandom random;
  private final ModuleBuilder module;
  private final List<Wire> wires = new ArrayList<>();
  private final List<Runnable> lateConnections = new ArrayList<>();

  private RandomNetlists(SplittableRandom random, String name) {
    this.random = random;
    module = new ModuleBuilder(name);
  }

  /** A top module of about that many operations, which also has some small instances. */
  static FlatNetlist design(long seed, int operations) {
    return FlatNetlist.of(
        new RandomNetlists(new SplittableRandom(seed), "top").build(operations, true));
  }

  /** Random bits, often near zero, all ones or a power of two. */
  static long value(SplittableRandom random) {
    return switch (random.nextInt(4)) {
      case 0 -> random.nextInt(-2, 3);
      case 1 -> (1L << random.nextInt(Long.SIZE)) - random.nextInt(2);
      default -> random.nextLong();
    };
  }

  private NetModule build(int operations, boolean hasInstances) {
    for (int i = 0; i < INPUTS; i++) {
      wires.add(module.input("in" + i, width()));
    }
    wires.add(module.reset());
    for (int i = 0; i < operations; i++) {
      wires.add(hasInstances && random.nextInt(40) == 0 ? instance() : operation(width()));
    }
    lateConnections.forEach(Runnable::run);
    for (int i = 0; i < 2 + operations / 8; i++) {
      module.output("out" + i, wires.get(wires.size() - 1 - random.nextInt(operations)));
    }
    return module.build();
  }

  private Wire instance() {
    NetModule inner = new RandomNetlists(random, "inner").build(30, false);
    InstancePorts instance = module.instance("unit", inner);
    for (Port port : inner.inputs()) {
      int width = port.width();
      instance.connect(
          port.name(),
          random.nextBoolean() ? pick(width) : module.constant(width, random.nextInt(-1, 2)));
    }
    inner.outputs().forEach(port -> wires.add(instance.output(port.name())));
    return instance.output("out0");
  }

  private Wire operation(int width) {
    Wire a = pick(width);
    Wire b = pick(width);
    return switch (random.nextInt(27)) {
      case 0 -> a.not();
      case 1 -> a.and(b);
      case 2 -> a.or(b);
      case 3 -> a.xor(b);
      case 4 -> a.add(b);
      case 5 -> a.sub(b);
      case 6 -> a.mul(pick(width()), width());
      case 7 -> a.smul(pick(width()), width());
      case 8 -> a.eq(b);
      case 9 -> a.ne(b);
      case 10 -> a.ult(b);
      case 11 -> a.ule(b);
      case 12 -> a.slt(b);
      case 13 -> a.sle(b);
      case 14 -> a.shl(pick(width()));
      case 15 -> a.lshr(pick(width()));
      case 16 -> a.ashr(pick(width()));
      case 17 -> pick(1).mux(a, b);
      case 18 -> a.any();
      case 19 -> a.all();
      case 20 -> a.slice(width - 1, random.nextInt(width));
      case 21 -> a.concat(pick(Math.min(width(), Long.SIZE - width)));
      case 22 -> module.constant(width, value(random));
      case 23 -> ram(width);
      default -> register(width);
    };
  }

  private Wire register(int width) {
    Register register =
        random.nextBoolean()
            ? module.register("plain", width)
            : module.register("cleared", width, value(random));
    lateConnections.add(
        () -> register.loadWhen(random.nextBoolean() ? pick(1) : module.bit(true), pick(width)));
    return register;
  }

  private Wire ram(int width) {
    RamPorts ram = module.ram("ram", width, 6, random.longs(5).toArray());
    if (random.nextInt(4) > 0) {
      lateConnections.add(() -> ram.write(pick(1), pick(3), pick(width)));
    }
    wires.add(ram.read(pick(3)));
    return ram.readRegistered(pick(1), pick(3));
  }

  /** Mostly a recent wire, and now and then one of the first, which so get many readers. */
  private Wire pick(int width) {
    int size = wires.size();
    int index =
        switch (random.nextInt(8)) {
          case 0 -> random.nextInt(Math.min(size, 20));
          case 1, 2 -> random.nextInt(size);
          default -> size - 1 - random.nextInt(Math.min(size, 12));
        };
    Wire wire = wires.get(index);
    return width > wire.width() && random.nextBoolean() ? wire.sext(width) : wire.resize(width);
  }

  private int width() {
    return WIDTHS[random.nextInt(WIDTHS.length)];
  }
}
