package lidc.bench;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Verilog that fits a module of any ports onto an iCE40's pins, as lidc's timing model assumes it:
 * a block RAM behind the ports of each array, and a register behind any other. For each clock, one
 * pin feeds all inputs through a shift register, and all outputs are folded into one pin.
 */
final class Harness {
  static final String TOP = "lidc_harness";

  /** A port of the module, and the clock port to which it belongs. */
  record Pin(String name, boolean isInput, int width, String clock) {}

  private static final int RAM_WIDTH = 16;
  private static final int RAM_ADDRESS_BITS = 8;
  private static final Pattern ARRAY_PORT = Pattern.compile("(\\w+)_[rw]addr");

  private final Map<String, Pin> pins = new LinkedHashMap<>();
  private final Set<String> onRams = new HashSet<>();
  private final StringBuilder body = new StringBuilder();
  private final List<String> observed = new ArrayList<>();
  private String clock = "";
  private int inputBits;
  private int outputBits;

  private Harness(List<Pin> ports) {
    ports.forEach(pin -> pins.put(pin.name(), pin));
  }

  /** A clock is a port that names itself as its clock; the harness has a pin of the same name. */
  static String around(String module, List<Pin> ports) {
    var harness = new Harness(ports);
    List<String> clocks = ports.stream().map(Pin::clock).distinct().toList();
    var text = new StringBuilder("module " + TOP + "(");
    text.append(
        clocks.stream()
            .map(name -> "input " + name + ", input " + name + "_in, output " + name + "_out")
            .collect(joining(", ", "", ");\n")));
    ports.forEach(pin -> text.append("  wire " + range(pin.width()) + wire(pin.name()) + ";\n"));
    clocks.forEach(name -> text.append(harness.domain(name)));
    text.append(
        ports.stream()
            .map(pin -> "." + pin.name() + "(" + wire(pin.name()) + ")")
            .collect(joining(", ", "  " + module + " circuit(", ");\n")));
    return text.append("endmodule\n").toString();
  }

  private String domain(String name) {
    clock = name;
    inputBits = 0;
    outputBits = 0;
    observed.clear();
    body.setLength(0);
    List<Pin> own = pins.values().stream().filter(pin -> pin.clock().equals(name)).toList();
    own.stream()
        .map(pin -> ARRAY_PORT.matcher(pin.name()))
        .filter(Matcher::matches)
        .map(address -> address.group(1))
        .distinct()
        .forEach(this::array);
    for (Pin pin : own) {
      if (pin.isInput() && !onRams.contains(pin.name())) {
        String source = pin.name().equals(clock) ? clock : fresh(pin.width());
        body.append("  assign " + wire(pin.name()) + " = " + source + ";\n");
      } else if (!onRams.contains(pin.name())) {
        observe(wire(pin.name()), pin.width());
      }
    }
    observe(fresh(1), 1);
    return """
          reg INPUTS@_feed;
          reg OUTPUTS@_seen, @_sum;
        BODY  always @(posedge CLOCK) begin
            @_feed <= {@_feed, @_in};
            @_seen <= {OBSERVED};
            @_sum <= (@_sum >> 1) ^ @_seen;
          end
          assign @_out = @_sum[0];
        """
        .replace("INPUTS", range(inputBits))
        .replace("OUTPUTS", range(outputBits))
        .replace("@_", clock + "_")
        .replace("CLOCK", clock)
        .replace("OBSERVED", String.join(", ", observed))
        .replace("BODY", body);
  }

  /** Blocks side by side. The side of a RAM that the module does not use is the harness's. */
  private void array(String name) {
    Pin read = pins.get(name + "_rdata");
    Pin write = pins.get(name + "_wdata");
    Pin data = read == null ? write : read;
    if (data == null) {
      return;
    }
    String readSide = side(name, "r", read != null);
    String writeSide = side(name, "w", write != null);
    String written = write == null ? fresh(data.width()) : claim(write.name());
    String word = read == null ? wire(name + "_word") : claim(read.name());
    int blocks = (data.width() + RAM_WIDTH - 1) / RAM_WIDTH;
    String in = wire(name + "_ram_in");
    String out = wire(name + "_ram_out");
    body.append("  wire " + range(blocks * RAM_WIDTH) + in + " = " + written + ";\n");
    body.append("  wire " + range(blocks * RAM_WIDTH) + out + ";\n");
    for (int block = 0; block < blocks; block++) {
      String bits = "[" + block * RAM_WIDTH + " +: " + RAM_WIDTH + "]";
      // Yosys would drop an array that only feeds itself, with all its logic.
      body.append(
          "  (* keep *) SB_RAM40_4K " + wire(name + "_ram" + block) + "(" + readSide + writeSide);
      body.append(".MASK(16'd0), .WDATA(" + in + bits + "), .RDATA(" + out + bits + "));\n");
    }
    if (read == null) {
      body.append("  wire " + range(data.width()) + word + ";\n");
      observe(word, data.width());
    }
    body.append("  assign " + word + " = " + out + ";\n");
  }

  /** The address bits that a block lacks go to registers. */
  private String side(String array, String letter, boolean isUsed) {
    String address = array + "_" + letter + "addr";
    int spare = isUsed ? requireNonNull(pins.get(address)).width() - RAM_ADDRESS_BITS : 0;
    if (spare > 0) {
      observe(wire(address) + "[" + RAM_ADDRESS_BITS + " +: " + spare + "]", spare);
    }
    return String.format(
        Locale.ROOT,
        ".%1$sCLK(%2$s), .%1$sE(1'b1), .%1$sCLKE(%3$s), .%1$sADDR(11'd255 & %4$s), ",
        letter.toUpperCase(Locale.ROOT),
        clock,
        isUsed ? claim(array + "_" + letter + "en") : fresh(1),
        isUsed ? claim(address) : fresh(RAM_ADDRESS_BITS));
  }

  private String claim(String port) {
    onRams.add(port);
    return wire(port);
  }

  /** Further bits of the shift register. */
  private String fresh(int width) {
    inputBits += width;
    return clock + "_feed[" + (inputBits - width) + " +: " + width + "]";
  }

  private void observe(String bits, int width) {
    observed.add(bits);
    outputBits += width;
  }

  private static String wire(String port) {
    return "port_" + port;
  }

  private static String range(int width) {
    return "[" + (width - 1) + ":0] ";
  }
}
