package lidc.verilog.link;

import static lidc.verilog.link.CrossingSides.ADDRESS;
import static lidc.verilog.link.CrossingSides.BEFORE;
import static lidc.verilog.link.CrossingSides.READ;
import static lidc.verilog.link.CrossingSides.WRITTEN;

import java.math.BigDecimal;
import java.util.List;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.VerilogNames;
import lidc.ir.netlist.Wire;
import lidc.ir.source.Location;
import lidc.ir.system.Clock;
import lidc.ir.system.CrossingTiming;
import lidc.verilog.print.ResetStyle;
import org.jspecify.annotations.Nullable;

/**
 * A dual-clock relay station in a module under construction, with the latencies of {@link
 * CrossingTiming}. {@link #inReady} and {@link #outValid} depend on registers alone. Both sides
 * must have been reset before either reset ends; they may then end at any times.
 */
public final class Crossing {
  private static final String WRITER = "_writer";
  private static final String READER = "_reader";

  /** A clock input of the module, and the wire that is high while that clock's state is reset. */
  public record Domain(Wire clock, Wire reset) {}

  private final InstancePorts writer;
  private final InstancePorts reader;

  private Crossing(ModuleBuilder m, String name, CrossingSides sides, Domain from, Domain to) {
    if (sides.slots() < 1) {
      throw new IllegalArgumentException("crossing " + name + " has no slot");
    }
    writer = m.instance(name + WRITER, sides.writer()).clockedBy(from.clock, from.reset);
    reader = m.instance(name + READER, sides.reader()).clockedBy(to.clock, to.reset);
    writer.connect(ADDRESS, reader.output(ADDRESS));
    for (String suffix : sides.jitter() == null ? List.of("") : List.of("", BEFORE)) {
      reader.connect(WRITTEN + suffix, writer.output(WRITTEN + suffix));
      if (sides.backPressure()) {
        writer.connect(READ + suffix, reader.output(READ + suffix));
      }
    }
  }

  /**
   * Adds a crossing that holds exactly {@code slots} tokens. The caller must then call {@link
   * #connectIn} and {@link #connectOutReady}.
   *
   * @param jitter for testing: a seed with which synchronisers sometimes settle one cycle late
   */
  public static Crossing connect(
      ModuleBuilder m,
      String name,
      int width,
      int slots,
      Domain from,
      Domain to,
      @Nullable Long jitter) {
    return new Crossing(m, name, new CrossingSides(width, slots, true, jitter), from, to);
  }

  /**
   * Adds a crossing in which nothing goes back, and whose {@link #inReady} is always high. The
   * schedules must keep it from holding more than {@code slots} tokens, also just after reset.
   */
  public static Crossing connectWithoutBackPressure(
      ModuleBuilder m,
      String name,
      int width,
      int slots,
      Domain from,
      Domain to,
      @Nullable Long jitter) {
    return new Crossing(m, name, new CrossingSides(width, slots, false, jitter), from, to);
  }

  /** Says what source both sides were made for. */
  public Crossing at(Location source) {
    writer.at(source);
    reader.at(source);
    return this;
  }

  public Crossing connectIn(Wire valid, Wire data) {
    writer.connect("in_valid", valid).connect("in_data", data);
    return this;
  }

  public Crossing connectOutReady(Wire ready) {
    reader.connect("out_ready", ready);
    return this;
  }

  public Wire inReady() {
    return writer.output("in_ready");
  }

  public Wire outValid() {
    return reader.output("out_valid");
  }

  public Wire outData() {
    return writer.output("out_data");
  }

  /**
   * SDC that declares the clocks, and frees the reset, which only synchronisers sample. It has no
   * clock groups, since they would override the limits on each crossing.
   */
  public static String constraints(List<Clock> clocks, ResetStyle reset) {
    var text = new StringBuilder();
    for (Clock clock : clocks) {
      int rise = clock.phase() % clock.period();
      text.append(
          command(
              "create_clock -name",
              name(clock),
              "-period",
              nanoseconds(clock.period()),
              "-waveform {" + nanoseconds(rise),
              nanoseconds(rise + clock.period() / 2) + "}",
              "[get_ports " + name(clock) + "]"));
    }
    if (clocks.size() > 1) {
      text.append(command("set_false_path -from [get_ports " + reset.port() + "]"));
    }
    return text.toString();
  }

  /**
   * SDC, in the dialect of Vivado, for the crossing of this name in the top module. A count's bits
   * must arrive less than one step apart, and a word before the count that covers it has settled.
   */
  public static String constraints(String name, Clock from, Clock to, boolean backPressure) {
    String writer = VerilogNames.legal(name + WRITER);
    String slots = "[get_cells " + writer + "/" + CrossingSides.SLOTS + "*]";
    return countLimits(from, to, VerilogNames.legal(name + READER))
        + (backPressure ? countLimits(to, from, writer) : "")
        + command(
            "set_max_delay -datapath_only -from",
            slots,
            "-to",
            clock(to),
            nanoseconds(to.period()));
  }

  private static String countLimits(Clock from, Clock to, String sampler) {
    String path =
        "-from " + clock(from) + " -to [get_cells " + sampler + "/" + CrossingSides.SAMPLED + "*]";
    String limit = nanoseconds(Math.min(from.period(), to.period()));
    return command("set_max_delay -datapath_only", path, limit)
        + command("set_bus_skew", path, limit);
  }

  private static String clock(Clock clock) {
    return "[get_clocks " + name(clock) + "]";
  }

  private static String name(Clock clock) {
    return VerilogNames.legal(clock.port());
  }

  private static String command(String... words) {
    return String.join(" ", words) + "\n";
  }

  private static String nanoseconds(int picoseconds) {
    return BigDecimal.valueOf(picoseconds, 3).toPlainString();
  }
}
