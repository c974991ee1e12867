package lidc.verilog.unit;

import lidc.ir.netlist.Ram;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** The elements from which every buffer is made. Each takes one inner channel and gives another. */
final class Storage {
  private Storage() {}

  /** One slot that registers valid and data, and that can fill as it drains. */
  static Link register(UnitBuilder m, String name, Link in) {
    return register(
        m,
        name,
        in,
        m.wires.register(name + "_full", 1, 0),
        m.wires.register(name, in.data().width()));
  }

  private static Link register(UnitBuilder m, String name, Link in, Register full, Register word) {
    Link out = m.link(name + "_drains", full, word);
    Wire advance = out.ready().or(full.not());
    full.loadWhen(advance, in.valid());
    word.loadWhen(advance.and(in.valid()), in.data());
    in.ready().drive(advance);
    return out;
  }

  /** One slot that registers everything, and so passes a token every second cycle. */
  static Link halfBuffer(UnitBuilder m, String name, Link in) {
    Register full = m.wires.register(name + "_full", 1, 0);
    Register word = m.wires.register(name, in.data().width());
    Link out = m.link(name + "_drains", full, word);
    full.next(full.mux(out.ready().not(), in.valid()));
    in.ready().drive(full.not());
    word.loadWhen(in.taken(), in.data());
    return out;
  }

  /** Registers ready alone: its slots catch the tokens in flight when the consumer stops. */
  static Link bypass(UnitBuilder m, String name, Link in, int slots) {
    return slots > 1
        ? queue(m, name, in, slots, false)
        : skid(
            m,
            name,
            in,
            m.wires.register(name + "_full", 1, 0),
            m.wires.register(name, in.data().width()));
  }

  /** A {@link #bypass} that reset fills, with any words. */
  static Link fullBypass(UnitBuilder m, String name, Link in, int slots) {
    return slots > 1
        ? queue(m, name, in, slots, true)
        : skid(
            m,
            name,
            in,
            m.wires.register(name + "_full", 1, 1),
            m.wires.register(name, in.data().width()));
  }

  /** A relay station that reset gives one token, with what {@code word} then holds. */
  static Link fullRelayStation(UnitBuilder m, String name, Link in, Register word) {
    return register(
        m, name, bypass(m, name + "_spare", in, 1), m.wires.register(name + "_full", 1, 1), word);
  }

  /** Registers everything. */
  static Link opaque(UnitBuilder m, String name, Link in, int slots) {
    return slots == 1
        ? halfBuffer(m, name, in)
        : register(m, name, bypass(m, name + "_spare", in, slots - 1));
  }

  /** A one-slot bypass on the given registers, whose reset values say what it starts with. */
  static Link skid(UnitBuilder m, String name, Link in, Register full, Register word) {
    Link out = m.link(name + "_drains", full.or(in.valid()), full.mux(word, in.data()));
    full.next(out.valid().and(out.ready().not()));
    in.ready().drive(full.not());
    word.loadWhen(in.taken(), in.data());
    return out;
  }

  // A token that passes an empty queue is written and read at once, so both pointers move.
  private static Link queue(UnitBuilder m, String name, Link in, int slots, boolean startsFull) {
    RamPorts words = m.wires.ram(name, in.data().width(), slots);
    // The LUT that passes a token by an empty queue can also choose between two registers.
    words.hint(slots == 2 ? Ram.Hint.FLIP_FLOPS : Ram.Hint.NONE);
    int pointerWidth = Integer.SIZE - Integer.numberOfLeadingZeros(slots - 1);
    Register head = m.wires.register(name + "_head", pointerWidth, 0);
    Register tail = m.wires.register(name + "_tail", pointerWidth, 0);
    Register empty = m.wires.register(name + "_empty", 1, startsFull ? 0 : 1);
    Register full = m.wires.register(name + "_full", 1, startsFull ? 1 : 0);
    Link out =
        m.link(
            name + "_drains", empty.not().or(in.valid()), empty.mux(in.data(), words.read(head)));
    in.ready().drive(full.not());

    Wire push = in.taken().named(name + "_push");
    Wire pop = out.taken().named(name + "_pop");
    words.write(push, tail, in.data());
    head.loadWhen(pop, after(head, slots));
    tail.loadWhen(push, after(tail, slots));
    empty.loadWhen(push.xor(pop), pop.and(after(head, slots).eq(tail)));
    full.loadWhen(push.xor(pop), push.and(after(tail, slots).eq(head)));
    return out;
  }

  private static Wire after(Wire pointer, int slots) {
    Wire next = pointer.width() == 1 ? pointer.not() : pointer.add(1);
    return Integer.bitCount(slots) == 1
        ? next
        : next.and(pointer.ne(slots - 1).replicate(pointer.width()));
  }
}
