package lidc.verilog.link;

import java.util.SplittableRandom;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import org.jspecify.annotations.Nullable;

/**
 * The two modules of a {@link Crossing}, each on one clock. Each counts its transfers in Gray code,
 * so whenever the other samples that count it sees either the old value or the new one. The writer
 * has the slots; the reader addresses one only after the count that covers it has settled.
 */
record CrossingSides(int width, int slots, boolean backPressure, @Nullable Long jitter) {
  static final String WRITTEN = "written";
  static final String READ = "read";
  static final String ADDRESS = "address";
  static final String SLOTS = "slots";
  static final String SAMPLED = "sampled";

  /** After a count's name: its value before its last step, which only jitter needs. */
  static final String BEFORE = "_before";

  private static final int NOISE_BITS = 32;

  private record Count(Wire binary, Wire gray) {}

  NetModule writer() {
    var m = new ModuleBuilder("crossing_writer", "The sending half of a dual-clock relay station");
    var enters = m.wire("enters", 1);
    Wire valid = m.input("in_valid", 1);
    Wire data = m.input("in_data", width);
    Count written = count(m, WRITTEN, enters);
    Wire ready = backPressure ? isFull(written, synchronised(m, READ)).not() : m.bit(true);
    enters.drive(valid.and(ready));
    m.output("in_ready", ready);
    RamPorts ram = m.ram(SLOTS, width, 1 << addressBits());
    ram.write(enters, written.binary, data);
    m.output("out_data", ram.read(m.input(ADDRESS, addressBits())));
    return m.build();
  }

  NetModule reader() {
    var m =
        new ModuleBuilder("crossing_reader", "The receiving half of a dual-clock relay station");
    var leaves = m.wire("leaves", 1);
    Count read = count(m, READ, leaves);
    Wire valid = read.gray.ne(synchronised(m, WRITTEN));
    m.output("out_valid", valid);
    leaves.drive(valid.and(m.input("out_ready", 1)));
    m.output(ADDRESS, read.binary.low(addressBits()));
    return m.build();
  }

  private int addressBits() {
    return Math.max(1, SlotRing.bitsFor(slots - 1));
  }

  /** One bit more than an address tells a full queue from an empty one. */
  private int countBits() {
    return addressBits() + 1;
  }

  private Count count(ModuleBuilder m, String name, Wire steps) {
    Register binary = m.register(name + "_binary", countBits(), 0);
    Register gray = m.register(name + "_gray", countBits(), 0);
    Wire next = binary.add(1);
    binary.loadWhen(steps, next);
    gray.loadWhen(steps, grayOf(next));
    if (backPressure || name.equals(WRITTEN)) {
      m.output(name, gray);
      if (jitter != null) {
        Register before = m.register(name + "_last", countBits(), 0);
        before.loadWhen(steps, gray);
        m.output(name + BEFORE, before);
      }
    }
    return new Count(binary, gray);
  }

  private Wire isFull(Count written, Wire read) {
    boolean usesAllWords = slots == 1 << addressBits();
    // Half way round, a Gray code differs in its two highest bits.
    Wire readWhenFull =
        usesAllWords
            ? written.gray.xor(read.constant(3L << (countBits() - 2)))
            : grayOf(written.binary.sub(slots));
    return read.eq(readWhenFull);
  }

  private Wire synchronised(ModuleBuilder m, String name) {
    Wire count = m.input(name, countBits());
    Register sampled = m.synchroniser(SAMPLED, countBits(), 0);
    Register settled = m.synchroniser("settled", countBits(), 0);
    sampled.next(jitter == null ? count : sometimesLate(m, name, count, jitter));
    settled.next(sampled);
    return settled;
  }

  /** Only the bit that changed last can be caught changing, and only at the first edge after. */
  private Wire sometimesLate(ModuleBuilder m, String name, Wire count, long seed) {
    Register previous = m.register("at_last_edge", countBits(), 0);
    previous.next(count);
    long start = new SplittableRandom(seed + name.hashCode()).nextLong() | 1;
    Register noise = m.register("noise", NOISE_BITS, start);
    // Marsaglia's xorshift.
    Wire mixed = noise.xor(noise.shl(13));
    mixed = mixed.xor(mixed.lshr(17));
    noise.next(mixed.xor(mixed.shl(5)));
    Wire late = noise.high(1).and(count.ne(previous)).named("late");
    return late.mux(m.input(name + BEFORE, countBits()), count);
  }

  private static Wire grayOf(Wire binary) {
    return binary.xor(binary.lshr(1));
  }
}
