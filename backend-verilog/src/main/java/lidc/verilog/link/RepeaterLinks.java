package lidc.verilog.link;

import java.util.List;
import java.util.Locale;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.system.Connection.Style;
import lidc.ir.system.LinkSizing;

/**
 * Links over repeaters that are plain flip-flops. Each has channels {@code in} and {@code out}, and
 * a token takes one cycle more than there are repeaters. {@code in_ready} and {@code out_valid}
 * depend on registers alone. {@link LinkSizing} states what the queue of each must hold.
 */
public final class RepeaterLinks {
  private final ModuleBuilder m;
  private final int repeaters;
  private final int queue;
  private final List<Long> tokens;
  private final Wire data;
  private final ForwardWire ready;
  private final Wire enters;

  private RepeaterLinks(ModuleBuilder m, int width, int repeaters, int queue, List<Long> tokens) {
    this.m = m;
    this.repeaters = repeaters;
    this.queue = queue;
    this.tokens = tokens;
    Wire valid = m.input("in_valid", 1);
    data = m.input("in_data", width);
    ready = m.wire("has_room", 1);
    m.output("in_ready", ready);
    enters = valid.and(ready).named("enters");
  }

  /**
   * A credit, on/off or ack/nack link.
   *
   * @param queue at least {@link LinkSizing#leastQueue}. Initial tokens take up slots of it, except
   *     in an ack/nack link, whose queue is the sender's.
   * @param tokens the initial ones, the first to leave first
   */
  public static NetModule of(Style style, int width, int repeaters, int queue, List<Long> tokens) {
    String name = style.name().toLowerCase(Locale.ROOT) + "_link";
    if (queue < LinkSizing.leastQueue(style, repeaters)
        || (style != Style.ACK_NACK && queue < tokens.size())) {
      throw new IllegalArgumentException(name + " would lose tokens with a queue of " + queue);
    }
    var m = new ModuleBuilder(name, "Repeaters: " + repeaters + ". Slots in the queue: " + queue);
    var link = new RepeaterLinks(m, width, repeaters, queue, tokens);
    switch (style) {
      case CREDIT -> link.credit();
      case ON_OFF -> link.onOff();
      case ACK_NACK -> link.ackNack();
      case RELAY -> throw new IllegalArgumentException("a relay link has no plain repeaters");
    }
    return m.build();
  }

  /** Credits, tokens on the wire, queued tokens and returning credits always sum to the queue. */
  private void credit() {
    Register credits = m.register("credits", SlotRing.bitsFor(queue), queue - tokens.size());
    Wire returns = control("credit", deliver().taken(), repeaters, false);
    credits.next(SlotRing.stepped(credits, returns, enters));
    ready.drive(credits.any());
  }

  /** The receiver says "on" while it has room for all that can arrive before an "off" tells. */
  private void onOff() {
    int threshold = queue - LinkSizing.roundTrip(repeaters);
    Wire remaining = deliver().remaining();
    Wire on = remaining.ule(remaining.constant(threshold));
    ready.drive(control("on", on, repeaters + 1, tokens.size() <= threshold));
  }

  /**
   * Go-Back-N. After a refusal both ends change their epoch, and the receiver ignores the tokens of
   * the old one that are still on the wire.
   */
  private void ackNack() {
    ForwardWire acked = m.wire("acked", 1);
    ForwardWire refused = m.wire("refused", 1);
    Register epoch = m.register("epoch", 1, 0);
    epoch.next(epoch.xor(refused));
    Flit sent = sendOrRepeat(acked, refused);

    Register expected = m.register("expected_epoch", 1, 0);
    Wire current = forward("epoch", epoch.xor(refused)).eq(expected);
    Wire arrives = control("valid", sent.valid, repeaters + 1, false).and(current);
    var receiver = new ReceiverQueue(m, tokens.size() + 1, tokens);
    Wire accepts = arrives.and(receiver.hasRoom()).named("accepts");
    Wire refuses = arrives.and(receiver.hasRoom().not()).named("refuses");
    receiver.receive(accepts, forward("data", sent.data));
    expected.next(expected.xor(refuses));
    acked.drive(control("ack", accepts, repeaters, false));
    refused.drive(control("nack", refuses, repeaters, false));
  }

  private record Flit(Wire valid, Wire data) {}

  /** The sender's queue. Answers come in order, so each is about the oldest token in it. */
  private Flit sendOrRepeat(Wire acked, Wire refused) {
    var ring = new SlotRing(m, queue);
    Register oldest = ring.pointer("oldest", 0);
    Register next = ring.pointer("next_to_send", 0);
    Register free = ring.pointer("first_free", 0);
    Register kept = m.register("kept", SlotRing.bitsFor(queue), 0);
    Register unsent = m.register("unsent", SlotRing.bitsFor(queue), 0);

    Wire from = refused.mux(oldest, next);
    Wire backlog = refused.mux(kept, unsent).named("backlog");
    Wire sends = backlog.any().or(enters).named("sends");
    oldest.loadWhen(acked, ring.after(oldest));
    next.loadWhen(sends, ring.after(from));
    free.loadWhen(enters, ring.after(free));
    kept.next(SlotRing.stepped(kept, enters, acked));
    unsent.next(SlotRing.stepped(backlog, enters, sends));
    ready.drive(kept.ne(queue).or(acked));
    return new Flit(
        sends, backlog.any().mux(ring.store(List.of(), enters, free, data, from), data));
  }

  /** Carries each token that enters to a queue at the receiver. */
  private ReceiverQueue.Movement deliver() {
    Wire arrives = control("valid", enters, repeaters + 1, false);
    return new ReceiverQueue(m, queue, tokens).receive(arrives, forward("data", data));
  }

  /** A signal behind the register at the source and all repeaters, none of which is reset. */
  private Wire forward(String name, Wire source) {
    Wire last = source;
    for (int i = 0; i <= repeaters; i++) {
      Register stage = m.register(name + i, source.width());
      stage.next(last);
      last = stage;
    }
    return last;
  }

  private Wire control(String name, Wire source, int stages, boolean afterReset) {
    Wire last = source;
    for (int i = 0; i < stages; i++) {
      Register stage = m.register(name + i, 1, afterReset ? 1 : 0);
      stage.next(last);
      last = stage;
    }
    return last;
  }
}
