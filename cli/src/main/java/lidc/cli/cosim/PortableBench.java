package lidc.cli.cosim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import lidc.cli.output.DependencyFile;
import lidc.cli.template.Template;
import lidc.ir.ports.Pin;
import lidc.ir.ports.Pinout;
import lidc.verilog.print.ResetStyle;

/**
 * A self-checking Verilog-2005 bench that replays {@link Vectors}, and needs nothing of lidc.
 *
 * @param period in picoseconds
 */
public record PortableBench(Pinout ports, ResetStyle reset, int period) {
  /** A word of the vectors has a bit for each. */
  public static final int MOST_CLOCKS = Long.SIZE;

  private static final String TIMESCALE = "`timescale 1ps / 1ps";

  /** The vectors of a bench lie beside it, under a name that every simulator can open. */
  public static String vectorsOf(String bench) {
    int start = bench.lastIndexOf('/') + 1;
    String name = DependencyFile.sibling(bench.substring(start), ".vec");
    return bench.substring(0, start) + escape(name, "%%%02X");
  }

  /** The bench for the Verilog {@code design}, which reads the file {@code vectors}. */
  public String text(String design, String vectors) throws IOException {
    var parts = new HashMap<String, Object>();
    parts.put("design", ports.moduleName());
    // Verilator wants a time scale for all modules or for none, and its own is this one.
    parts.put(
        "timescale",
        design.contains("\n`timescale")
            ? TIMESCALE
            : "`ifndef VERILATOR\n" + TIMESCALE + "\n`endif");
    parts.put("format", Vectors.FORMAT);
    parts.put("layout", Vectors.layout(ports));
    parts.put("low", period - period / 2);
    parts.put("high", period / 2);
    parts.put("last_clock", Math.max(0, ports.clocks().size() - 1));
    parts.put("path", escape(vectors, "\\%03o"));
    parts.put("file", vectors.substring(vectors.lastIndexOf('/') + 1));
    parts.put("declarations", declarations());
    parts.put("connections", connections());
    parts.put(
        "drives",
        ports.inputs().stream()
            .map(pin -> "read; " + wire(pin) + " = " + word(pin) + ";")
            .collect(joining("\n      ")));
    parts.put("checks", ports.outputs().stream().map(this::check).collect(joining("\n      ")));
    return Template.fill(PortableBench.class, "portable_bench.v", parts);
  }

  /** Each port of the module, by its highest pin. */
  private Map<String, Pin> wholePorts() {
    var whole = new LinkedHashMap<String, Pin>();
    ports.pins().forEach(pin -> whole.put(pin.slice().port(), pin));
    return whole;
  }

  private String declarations() {
    return wholePorts().values().stream()
        .map(
            pin ->
                (pin.isInput() ? "reg [%s:0] pin_%s = 0;" : "wire [%s:0] pin_%s;")
                    .formatted(pin.slice().end() - 1, pin.slice().port()))
        .collect(joining("\n  "));
  }

  private String connections() {
    List<String> clocks =
        ports.clocks().isEmpty() ? List.of("clk") : ports.clocks().stream().map(Pin::name).toList();
    var all = new ArrayList<String>();
    clocks.forEach(clock -> all.add("." + clock + "(clocks[" + clocks.indexOf(clock) + "])"));
    all.add("." + reset.port() + (reset.isActiveLow() ? "(!in_reset)" : "(in_reset)"));
    wholePorts().keySet().forEach(port -> all.add("." + port + "(pin_" + port + ")"));
    return String.join(",\n    ", all);
  }

  /** A guard that is wrong fails its own check, so the circuit's value of it will do. */
  private String check(Pin pin) {
    Pin guard = ports.guards().get(pin);
    return String.join(
        "\n      ",
        "read;",
        "if (matched == 1 && %s%s !== %s) begin"
            .formatted(guard == null ? "" : "|" + wire(guard) + " && ", wire(pin), word(pin)),
        "  $display(\"FAIL: %s is %%h at clock edge %%0d, and should be %%h\", %s, edges, %s);"
            .formatted(pin.name(), wire(pin), word(pin)),
        "  failed = 1;",
        "end");
  }

  private static String wire(Pin pin) {
    return "pin_" + pin.name();
  }

  private static String word(Pin pin) {
    return "word[" + (pin.width() - 1) + ":0]";
  }

  /** Spells each byte that a Verilog string cannot simply hold. */
  private static String escape(String text, String spelling) {
    var plain = new StringBuilder();
    for (byte next : text.getBytes(UTF_8)) {
      boolean isPlain = next >= ' ' && next <= '~' && "\"\\`".indexOf(next) < 0;
      plain.append(
          isPlain
              ? Character.toString(next)
              : String.format(Locale.ROOT, spelling, Byte.toUnsignedInt(next)));
    }
    return plain.toString();
  }
}
