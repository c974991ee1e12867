package lidc.sim.netlist;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.BitSet;
import java.util.function.Predicate;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.Namespace;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.VerilogNames;

/**
 * Streams the named wires of a simulation as a value change dump. A cycle lasts 10 ns, and all its
 * values appear at the rising edge that begins it. A failed write is an {@link
 * UncheckedIOException}.
 */
public final class VcdWriter {
  private static final int PERIOD = 10;
  private static final int CODE_CHARACTERS = '~' - '!' + 1;
  private static final String CLOCK = code(0);
  private static final String RESET = code(1);
  private static final int FIRST_NET_CODE = 2;

  /**
   * The part of a run that is written.
   *
   * @param wires tests a hierarchical name, such as {@code fifo.count}
   * @param first the cycle of reset is 0
   */
  public record Window(Predicate<String> wires, long first, long last) {
    public static final Window ALL = new Window(name -> true, 0, Long.MAX_VALUE);
  }

  private final Simulator simulator;
  private final Window window;
  private final Writer out;
  private final String resetPort;
  private final boolean resetIsActiveLow;
  private final int[] nets;
  private final long[] values;
  private final StringBuilder text = new StringBuilder();
  private boolean wasInReset;
  private long cycle;

  /** Writes the header. The caller closes {@code out}. */
  public VcdWriter(
      Simulator simulator, Writer out, String resetPort, boolean resetIsActiveLow, Window window) {
    this.window = window;
    this.simulator = simulator;
    this.out = out;
    this.resetPort = resetPort;
    this.resetIsActiveLow = resetIsActiveLow;
    var shown = new BitSet();
    text.append("$version lidc $end\n$timescale 1ns $end\n");
    int open = 0;
    for (FlatNetlist.Scope scope : simulator.netlist().scopes()) {
      text.append("$upscope $end\n".repeat(open - scope.depth()));
      open = scope.depth() + 1;
      declareScope(scope, shown);
      drain();
    }
    text.append("$upscope $end\n".repeat(open)).append("$enddefinitions $end\n");
    drain();
    nets = shown.stream().toArray();
    values = new long[nets.length];
  }

  /** Records one cycle. Call it when the inputs are set, before the clock edge. */
  public void sample() {
    if (cycle >= window.first() && cycle <= window.last()) {
      write();
    }
    cycle++;
  }

  /** Whether the window holds a wire besides clock and reset. */
  public boolean showsWires() {
    return nets.length > 0;
  }

  private void write() {
    boolean first = cycle == window.first();
    text.append('#').append(cycle * PERIOD).append(first ? "\n$dumpvars\n" : "\n");
    change(CLOCK, 1, first ? 0 : 1);
    if (first || wasInReset != simulator.inReset()) {
      wasInReset = simulator.inReset();
      change(RESET, 1, wasInReset == resetIsActiveLow ? 0 : 1);
    }
    for (int i = 0; i < nets.length; i++) {
      long value = simulator.peek(nets[i]);
      if (first || value != values[i]) {
        values[i] = value;
        change(code(FIRST_NET_CODE + nets[i]), simulator.netlist().width(nets[i]), value);
      }
    }
    if (first) {
      text.append("$end\n");
    } else {
      text.append('#').append(cycle * PERIOD + PERIOD / 2).append('\n');
      change(CLOCK, 1, 0);
    }
    drain();
  }

  private void declareScope(FlatNetlist.Scope scope, BitSet shown) {
    text.append("$scope module ").append(VerilogNames.legal(scope.name())).append(" $end\n");
    var names = new Namespace();
    if (scope.depth() == 0) {
      declare(CLOCK, 1, names.claim("clk"));
      declare(RESET, 1, names.claim(resetPort));
    }
    for (Port wire : NamedWires.of(scope)) {
      String name = names.claim(VerilogNames.legal(wire.name()));
      if (window.wires().test(scope.path() + name)) {
        shown.set(wire.wire());
        declare(code(FIRST_NET_CODE + wire.wire()), wire.width(), name);
      }
    }
  }

  private void declare(String code, int width, String name) {
    text.append("$var wire ").append(width).append(' ').append(code).append(' ').append(name);
    text.append(width == 1 ? "" : " [" + (width - 1) + ":0]").append(" $end\n");
  }

  private void change(String code, int width, long value) {
    if (width == 1) {
      text.append(value);
    } else {
      text.append('b').append(Long.toBinaryString(value)).append(' ');
    }
    text.append(code).append('\n');
  }

  private void drain() {
    try {
      out.append(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    text.setLength(0);
  }

  private static String code(int number) {
    var code = new StringBuilder();
    int rest = number;
    do {
      code.append((char) ('!' + rest % CODE_CHARACTERS));
      rest /= CODE_CHARACTERS;
    } while (rest > 0);
    return code.toString();
  }
}
