package lidc.bench;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Wire;
import lidc.ir.source.Diagnostics;
import lidc.ir.target.Target;
import lidc.verilog.print.ResetStyle;
import lidc.verilog.print.VerilogPrinter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures the delays of an iCE40 by routing {@link Probes}, and writes them as a target file. */
@Command(name = "characterise", description = "Measure an iCE40, and write its target file.")
final class CharacteriseCommand implements Callable<Integer> {
  /**
   * A probe's critical path in nanoseconds, as the mean of all seeds.
   *
   * @param start from the clock edge to the output of the register or RAM
   * @param logic within cells and along carry chains
   * @param nets between cells, stretched to what they take in a full design
   * @param setup of the register or RAM; that of a register includes the LUT before it
   */
  private record Measured(double start, double logic, double nets, double setup) {
    double delay() {
      return logic + nets + setup;
    }
  }

  private static final String CLOCK = "clk";

  /** A period that no probe meets, so that the placer works on every path. */
  private static final double HURRY = 1;

  /** A LUT holds up to three gates of two inputs, but a gate with several readers ends it. */
  private static final double GATES_PER_LUT = 2.5;

  // In levels of LUTs.
  private static final double HANDSHAKE_LEVELS = 3;
  private static final double LEAD_LEVELS = 3;

  private static final int WORD = 32;
  private static final int PRODUCT_PIECE = 8;

  @Mixin final Ice40Part part = new Ice40Part();

  @Option(names = "-o", required = true, paramLabel = "FILE", description = "The target file.")
  Path output = Path.of("");

  @Option(names = "--name", description = "The target's name; default ice40.")
  String name = "ice40";

  @Option(names = "--seeds", description = "Placements of each probe; default 2.")
  int seeds = 2;

  @Option(
      names = "--stretch",
      paramLabel = "FACTOR",
      description = "A net's delay in a full design, over that in a probe; default 1.5.")
  double stretch = 1.5;

  private final PrintStream out;
  private final Map<String, String> settings = new LinkedHashMap<>();

  CharacteriseCommand(PrintStream out) {
    this.out = out;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (seeds < 1 || !(stretch >= 1 && stretch <= 10) || !name.matches("[\\w.-]+")) {
      throw new IOException("--seeds must be at least 1, --stretch 1 to 10, and --name one word");
    }
    set("name", name);
    Measured gate = measure(Probes.binary(2, Wire::xor));
    double level = gate.delay();
    String oneGate = point(1, level / GATES_PER_LUT);
    String oneLut = oneGate + point(2, level);
    set("register-output", time(gate.start));
    set("register-setup", time(gate.setup));
    Measured ram = measure(Probes.ramOutput(WORD));
    set("ram-output", time(ram.start + ram.nets - gate.nets));
    set("ram-setup", time(ram.nets + gate.setup));
    set("handshake-time", time(HANDSHAKE_LEVELS * level));
    set("lead-time", time(LEAD_LEVELS * level));
    set("dsp", PRODUCT_PIECE + " " + PRODUCT_PIECE);
    set("delay logic", oneLut);
    set("delay mux", point(1, 1.5 * level / GATES_PER_LUT) + point(2, level));
    set("delay fan-out", point(1, 0) + curve(Probes::mux, level, 8, 32, 64));
    set("delay enable", curve(Probes::register, gate.setup, 1, 32, 128, 1024));
    set("delay add", oneLut + curve(w -> Probes.binary(w, Wire::sub), 0, 8, 32, 64));
    set("delay compare", oneLut + curve(w -> Probes.binary(w, Wire::slt), 0, 8, 32, 64));
    set("delay equal", oneLut + curve(w -> Probes.binary(w, Wire::eq), 0, 8, 32, 64));
    set(
        "delay reduce",
        point(1, 0)
            + point(2, level / GATES_PER_LUT)
            + point(4, level)
            + curve(Probes::reduction, 0, 16, 64));
    set("delay shift", oneGate + curve(Probes::shift, 0, 8, 32, 64));
    set(
        "delay multiply",
        oneGate + curve(w -> Probes.binary(w, (a, b) -> a.mul(b, 2 * w)), 0, 4, PRODUCT_PIECE));
    set(
        "delay ram-read",
        point(1, measure(Probes.mux(WORD)).delay())
            + curve(w -> Probes.queue(w, Byte.SIZE), 0, 3, 6));
    String text = text();
    Target.parse(output.toString(), text, new Diagnostics(each -> out.print(each.render())));
    Files.writeString(output, text);
    return 0;
  }

  private void set(String key, String values) {
    settings.put(key, String.format(Locale.ROOT, "%-16s%s", key, values.strip()));
    out.println(settings.get(key));
  }

  /** The points of a curve that never falls, each without the time {@code counted} elsewhere. */
  private String curve(IntFunction<NetModule> probe, double counted, int... widths)
      throws IOException, InterruptedException {
    var points = new StringBuilder();
    double delay = 0;
    for (int width : widths) {
      delay = Math.max(delay, measure(probe.apply(width)).delay() - counted);
      points.append(point(width, delay));
    }
    return points.toString();
  }

  private Measured measure(NetModule probe) throws IOException, InterruptedException {
    var pins = new ArrayList<Harness.Pin>();
    if (probe.needsClock()) {
      pins.add(new Harness.Pin(CLOCK, true, 1, CLOCK));
    }
    probe.inputs().forEach(in -> pins.add(new Harness.Pin(in.name(), true, in.width(), CLOCK)));
    probe.outputs().forEach(to -> pins.add(new Harness.Pin(to.name(), false, to.width(), CLOCK)));
    double start = 0;
    double nets = 0;
    double setup = 0;
    double period = 0;
    try (Scratch scratch = Scratch.create()) {
      Files.writeString(
          scratch.file(Ice40Part.DESIGN), VerilogPrinter.print(probe, ResetStyle.SYNC_HIGH));
      part.synthesise(probe.name(), pins, scratch);
      for (int seed = 1; seed <= seeds; seed++) {
        Routing routed =
            part.route(HURRY, seed, scratch)
                .orElseThrow(() -> new IOException("the part is too small for the probes"));
        start += routed.time("clk-to-q") / seeds;
        nets += routed.time("routing") / seeds;
        setup += routed.time("setup") / seeds;
        period += routed.period(CLOCK) / seeds;
      }
    }
    return new Measured(start, period - start - nets - setup, stretch * nets, setup);
  }

  /** The built-in target, whose areas hold for every part, with the measured lines replaced. */
  private String text() {
    String origin =
        "# Measured by: bench/run characterise --device %s --package %s --seeds %d --stretch %s"
            .formatted(part.device, part.packageName, seeds, stretch);
    return Target.builtInText("ice40")
        .lines()
        .map(line -> line.startsWith("# Measured by:") ? origin : replaced(line))
        .collect(joining("\n", "", "\n"));
  }

  private String replaced(String line) {
    String[] words = line.stripTrailing().split("\\s+", -1);
    String key = words[0].equals("delay") ? "delay " + words[1] : words[0];
    return settings.getOrDefault(key, line);
  }

  private static String point(int width, double nanoseconds) {
    return width + ":" + time(nanoseconds) + "  ";
  }

  private static String time(double nanoseconds) {
    return String.format(Locale.ROOT, "%.2f", nanoseconds);
  }
}
