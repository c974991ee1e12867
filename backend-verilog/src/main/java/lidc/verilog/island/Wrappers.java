package lidc.verilog.island;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.schedule.Word;
import lidc.verilog.system.Counters;

/**
 * Where an island meets its neighbours. Each wrapper may freeze the island, but only from its own
 * registers, so no output depends on a handshake input. Without stalls, tokens pass each port just
 * as its word says.
 */
final class Wrappers {
  static final String VALID = "_valid";
  static final String READY = "_ready";
  static final String DATA = "_data";
  static final String REAL = "_real";
  static final String FLUSH = "_flush";

  private final ModuleBuilder m;
  private final Sequencer words;
  private final List<Wire> clearances = new ArrayList<>();
  private final List<Wire> ends = new ArrayList<>();

  Wrappers(ModuleBuilder m, Sequencer words) {
    this.m = m;
    this.words = words;
  }

  /** Whether every token and all room that the words ask for is there. */
  Wire mayRun() {
    return m.allOf(clearances);
  }

  /** Whether every input has ended, and every real token has had its effect. */
  Wire isDrained() {
    return m.allOf(ends);
  }

  /**
   * An input, whose register is the first stage of its wires. A token that is late freezes the next
   * step. The stream ends for good at a flush, or after {@code packet} tokens unless that is 0.
   */
  Token input(String name, int width, Word word, long packet) {
    Register onTime = m.register(name + "_on_time", 1, 1);
    Register open = m.register(name + "_open", 1, 1);
    Register token = m.register(name + "_stage1", width);
    Wire valid = m.input(name + VALID, 1);
    Wire asks = onTime.not().or(words.enable(word));
    Wire accepts = open;
    if (packet > 0) {
      Register taken = m.register(name + "_taken", Counters.bitsFor(packet), 0);
      accepts = open.and(taken.ne(packet));
      taken.loadWhen(asks.and(accepts).and(valid), taken.add(1));
    }
    Wire goesOn = accepts.and(valid.or(m.input(name + FLUSH, 1).not()));
    open.loadWhen(asks, goesOn);
    onTime.next(asks.and(goesOn).not().or(valid));
    token.loadWhen(asks, m.input(name + DATA, width));
    m.output(name + READY, asks.and(accepts));
    clearances.add(onTime);
    ends.add(open.not());
    return new Token(token, open);
  }

  /** An output. Unless it is steady, one slot catches a token that is refused. */
  void output(String name, Token token, Word word, boolean steady) {
    Wire gives = words.enable(word).and(token.isReal());
    if (steady) {
      m.output(name + VALID, gives);
      m.output(name + DATA, token.data());
    } else {
      Register refused = m.register(name + "_refused", 1, 0);
      Register caught = m.register(name + "_caught", token.data().width());
      Wire valid = refused.or(gives);
      refused.next(valid.and(m.input(name + READY, 1).not()));
      caught.loadWhen(gives, token.data());
      m.output(name + VALID, valid);
      m.output(name + DATA, refused.mux(caught, token.data()));
      require(word, refused.not());
    }
    awaitBubble(name, word, token.isReal());
  }

  /** The island has not drained until a station has met a bubble at a one of its word. */
  void awaitBubble(String name, Word word, Wire isReal) {
    if (isReal.isConstant()) {
      ends.add(m.bit(false));
    } else {
      Register ended = m.register(name + "_ended", 1, 0);
      ended.loadWhen(words.enable(word), isReal.not());
      ends.add(ended);
    }
  }

  /** The way into a crossing, whose ready comes from registers. Bubbles cross like tokens. */
  void send(String name, Token token, Word word) {
    m.output(name + VALID, words.enable(word));
    m.output(name + DATA, token.data());
    m.output(name + REAL, token.isReal());
    require(word, m.input(name + READY, 1));
  }

  /** The way out of a crossing, whose valid comes from registers. */
  Token receive(String name, int width, Word word, boolean hasBubbles) {
    m.output(name + READY, words.enable(word));
    require(word, m.input(name + VALID, 1));
    return new Token(
        m.input(name + DATA, width), hasBubbles ? m.input(name + REAL, 1) : m.bit(true));
  }

  /**
   * Freezes the steps with a one until the condition holds. An enable that ends in a NOT would cost
   * a LUT for each flip-flop.
   */
  private void require(Word word, Wire condition) {
    clearances.add(words.digit(word).not().or(condition));
  }
}
