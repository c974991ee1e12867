package lidc.verilog.unit;

import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** The parts of levels without handshakes. None of their data registers has a reset. */
public final class Bare {
  public static final String IN = "in";
  public static final String OUT = "out";
  public static final String ENABLE = "enable";
  public static final String RESTART = "restart";
  public static final String CONDITION = "condition";
  public static final String IF_TRUE = "if_true";
  public static final String IF_FALSE = "if_false";

  private Bare() {}

  public static NetModule line(int width, int length) {
    var m =
        new ModuleBuilder(
            "line" + length + "_" + width,
            "Gives a word back after " + length + " enabled cycles.");
    Wire enable = m.input(ENABLE, 1);
    Wire word = m.input(IN, width);
    for (int i = 0; i < length; i++) {
      Register stage = m.register("word" + i, width);
      stage.loadWhen(enable, word);
      word = stage;
    }
    m.output(OUT, word);
    return m.build();
  }

  /** The constant takes the flip-flops' own set and reset pins, and so no multiplexer. */
  public static NetModule carried(int width, long first) {
    var m =
        new ModuleBuilder(
            "carried_" + width + "_from" + Long.toUnsignedString(first),
            "Keeps a value for the next iteration.");
    Wire restart = m.input(RESTART, 1);
    Register word = m.register("word", width);
    word.loadWhen(
        restart.or(m.input(ENABLE, 1)), restart.mux(word.constant(first), m.input(IN, width)));
    m.output(OUT, word);
    return m.build();
  }

  public static NetModule select(int width) {
    var m = new ModuleBuilder("choice_" + width, "Passes the word that the condition names.");
    m.output(OUT, m.input(CONDITION, 1).mux(m.input(IF_TRUE, width), m.input(IF_FALSE, width)));
    return m.build();
  }

  /** {@code cycles} is at least 3, and no pulse may come while another is under way. */
  public static NetModule timer(int cycles) {
    var m = new ModuleBuilder("timer" + cycles, "Gives a pulse back after " + cycles + " cycles.");
    Wire in = m.input(IN, 1);
    Register runs = m.register("runs", 1, 0);
    Register out = m.register("rings", 1, 0);
    Register count = m.register("count", Integer.SIZE - Integer.numberOfLeadingZeros(cycles - 2));
    count.loadWhen(in.or(runs), in.mux(count.constant(0), count.add(1)));
    // A rising count first has all ones of a number when it reaches that number.
    Wire isDue = runs.and(count.or(count.constant(~(cycles - 2L))).all());
    runs.next(in.or(runs.and(isDue.not())));
    out.next(isDue);
    m.output(OUT, out);
    return m.build();
  }
}
