package lidc.frontend.lid;

import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import lidc.frontend.lid.LidParser.NameContext;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;
import lidc.ir.system.StreamPort;

/**
 * Matches a block with its module, so that each of the module's ports is used once, as what it is.
 */
final class Pinout {
  private static final String INPUT = "input";
  private static final String OUTPUT = "output";
  private static final List<String> LOW_RESETS =
      List.of("rst_n", "reset_n", "rstn", "resetn", "aresetn", "rst_ni", "ap_rst_n");
  private static final Map<String, List<String>> USUAL_NAMES =
      Map.of(
          "clock", List.of("clk", "clock", "clk_i", "i_clk", "aclk", "ap_clk"),
          "reset",
              Stream.concat(
                      Stream.of("rst", "reset", "rst_i", "i_rst", "ap_rst"), LOW_RESETS.stream())
                  .toList(),
          "enable", List.of("en", "enable", "ce", "clk_en", "clken"),
          "start", List.of("start", "go"));

  private final String module;
  private final ModuleHeader header;
  private final Map<String, BigInteger> widths;
  private final Diagnostics diagnostics;
  private final Set<String> used = new HashSet<>();
  private boolean isMisspelt;

  Pinout(
      String module, ModuleHeader header, Map<String, Long> parameters, Diagnostics diagnostics) {
    this.module = module;
    this.header = header;
    this.diagnostics = diagnostics;
    widths = header.widths(parameters);
  }

  /** Whether a reset of this name is taken to be active low. */
  static boolean isUsuallyLow(String reset) {
    return LOW_RESETS.contains(reset.toLowerCase(Locale.ROOT));
  }

  void connect(StreamPort port, boolean isInput, boolean handshakes) {
    String forward = isInput ? INPUT : OUTPUT;
    if (handshakes) {
      use(port.name() + "_valid", forward, 1, port.location());
      use(port.name() + "_ready", isInput ? OUTPUT : INPUT, 1, port.location());
      use(port.name() + "_data", forward, port.width(), port.location());
    } else {
      use(port.name(), forward, port.width() * port.rate(), port.location());
    }
  }

  /** The port that a setting names; else a free one of a usual name; else "". */
  String control(String key, Contents contents) {
    Optional<NameContext> stated = contents.setting(key).map(setting -> setting.syntax().name());
    if (stated.isPresent()) {
      use(stated.get().getText(), INPUT, 1, LidToken.at(stated.get()));
      return stated.get().getText();
    }
    Set<String> named = new HashSet<>(used);
    USUAL_NAMES
        .keySet()
        .forEach(
            other ->
                contents.setting(other).ifPresent(it -> named.add(it.syntax().name().getText())));
    for (String usual : USUAL_NAMES.getOrDefault(key, List.of())) {
      for (Map.Entry<String, ModuleHeader.Pin> pin : header.pins().entrySet()) {
        String name = pin.getKey();
        if (name.equalsIgnoreCase(usual)
            && !named.contains(name)
            && pin.getValue().direction().equals(INPUT)) {
          use(name, INPUT, 1, pin.getValue().location());
          return name;
        }
      }
    }
    return "";
  }

  /** Reports the ports that are left, unless one of them may have been meant by a wrong name. */
  void reportUnused(Location block) {
    header
        .pins()
        .forEach(
            (name, pin) -> {
              if (!used.contains(name) && !isMisspelt) {
                String message =
                    "%s '%s' of module '%s' is not connected"
                        .formatted(pin.direction(), name, module);
                Diagnostic report =
                    pin.direction().equals(OUTPUT)
                        ? Diagnostic.warning(block, message)
                        : Diagnostic.error(block, message);
                diagnostics.report(report.withNote(pin.location(), "declared here"));
              }
            });
  }

  private void use(String name, String direction, int width, Location location) {
    ModuleHeader.Pin pin = header.pins().get(name);
    if (pin == null) {
      isMisspelt = true;
      diagnostics.report(
          Diagnostic.error(
                  location,
                  "module '%s' has no port '%s'%s"
                      .formatted(module, name, Spelling.hint(name, header.pins().keySet())))
              .withNote(header.location(), "the module is here"));
      return;
    }
    BigInteger actual = widths.get(name);
    String problem;
    if (!used.add(name)) {
      problem = "is connected twice";
    } else if (!pin.direction().equals(direction)) {
      problem = "is an " + pin.direction() + ", not an " + direction;
    } else if (actual != null && !actual.equals(BigInteger.valueOf(width))) {
      problem = "has " + actual + " bits, not " + width;
    } else {
      return;
    }
    diagnostics.report(
        Diagnostic.error(location, "port '%s' of module '%s' %s".formatted(name, module, problem))
            .withNote(pin.location(), "declared here"));
  }
}
