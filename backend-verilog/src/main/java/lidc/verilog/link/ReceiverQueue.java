package lidc.verilog.link;

import java.util.List;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/**
 * The queue that drives a link's channel {@code out}. A token passes it at once if it is empty. It
 * cannot refuse a token: the link's flow control must see that none arrives while it is full.
 */
final class ReceiverQueue {
  private final ModuleBuilder m;
  private final int slots;
  private final List<Long> tokens;
  private final Register count;

  /**
   * What happens in the queue in one cycle.
   *
   * @param taken whether there is a transfer at {@code out}
   * @param remaining the tokens that are left afterwards
   */
  record Movement(Wire taken, Wire remaining) {}

  ReceiverQueue(ModuleBuilder m, int slots, List<Long> tokens) {
    this.m = m;
    this.slots = slots;
    this.tokens = tokens;
    count = m.register("queued", SlotRing.bitsFor(slots), tokens.size());
  }

  Wire hasRoom() {
    return count.ne(slots);
  }

  /** Builds the queue behind the tokens that arrive, and the ports of {@code out}. */
  Movement receive(Wire arrives, Wire data) {
    m.inlet(arrives, count, slots);
    var ring = new SlotRing(m, slots);
    Register head = ring.pointer("head", 0);
    Register tail = ring.pointer("tail", tokens.size());
    Wire holds = count.any().named("holds");
    Wire valid = holds.or(arrives);
    m.output("out_valid", valid);
    m.output("out_data", holds.mux(ring.store(tokens, arrives, tail, data, head), data));
    Wire taken = valid.and(m.input("out_ready", 1)).named("taken");
    Wire remaining = SlotRing.stepped(count, arrives, taken).named("remaining");
    head.loadWhen(taken, ring.after(head));
    tail.loadWhen(arrives, ring.after(tail));
    count.next(remaining);
    return new Movement(taken, remaining);
  }
}
