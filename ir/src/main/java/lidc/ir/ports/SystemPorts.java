package lidc.ir.ports;

import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import lidc.ir.netlist.Namespace;
import lidc.ir.netlist.VerilogNames;
import lidc.ir.source.Location;
import lidc.ir.system.Network;
import org.jspecify.annotations.Nullable;

/**
 * The name and ports of a system's module. All names are legal and distinct, so the printer keeps
 * them. Reset is implicit, as in the netlist, and so is the clock of a system that has only one.
 *
 * @param clocks a pin for each clock if there are several; else none
 * @param streams one for each terminal
 * @param isStatic whether the system runs from its words
 */
public record SystemPorts(
    String moduleName, List<Pin> clocks, List<StreamPins> streams, boolean isStatic) {
  /** The ports of one terminal; only an input under static control has a {@code flush}. */
  public record StreamPins(
      Network.Terminal terminal, Pin valid, Pin ready, Pin data, @Nullable Pin flush) {}

  public static SystemPorts of(Network network, String wantedName, boolean isStatic) {
    var names = new Namespace();
    List.of("clk", "rst", "rst_n").forEach(names::claim);
    List<Pin> clocks =
        network.clocks().size() == 1
            ? List.of()
            : network.clocks().stream().map(clock -> pin(names, clock.port(), true, 1)).toList();
    boolean hasOneInput =
        network.terminals().stream().filter(Network.Terminal::isInput).count() == 1;
    List<StreamPins> streams =
        network.terminals().stream()
            .map(
                terminal ->
                    new StreamPins(
                        terminal,
                        pin(names, terminal.name() + "_valid", terminal.isInput(), 1),
                        pin(names, terminal.name() + "_ready", !terminal.isInput(), 1),
                        pin(
                            names,
                            terminal.name() + "_data",
                            terminal.isInput(),
                            terminal.port().width()),
                        isStatic && terminal.isInput()
                            ? pin(
                                names, hasOneInput ? "flush" : terminal.name() + "_flush", true, 1)
                            : null))
            .toList();
    return new SystemPorts(
        names.claimWithUnderscores(VerilogNames.legal(wantedName)), clocks, streams, isStatic);
  }

  /** The ports that the same system has under handshakes. */
  public SystemPorts elastic() {
    return new SystemPorts(
        moduleName,
        clocks,
        streams.stream()
            .map(
                pins ->
                    new StreamPins(pins.terminal(), pins.valid(), pins.ready(), pins.data(), null))
            .toList(),
        false);
  }

  /** A path such as {@code row[2].x} as one identifier: {@code row_2_x}. */
  public static String identifier(String path) {
    return path.replace("]", "").replaceAll("\\W+", "_");
  }

  public List<Pin> pins() {
    return Stream.concat(
            clocks.stream(),
            streams.stream()
                .flatMap(
                    stream ->
                        Stream.of(stream.valid(), stream.ready(), stream.data(), stream.flush())
                            .filter(Objects::nonNull)))
        .toList();
  }

  public Pinout pinout() {
    var guards = new HashMap<Pin, Pin>();
    var locations = new HashMap<Pin, Location>();
    for (StreamPins stream : streams) {
      guards.put(stream.data(), stream.valid());
      Stream.of(stream.valid(), stream.ready(), stream.data())
          .forEach(pin -> locations.put(pin, stream.terminal().location()));
    }
    List<Pin> others = pins().stream().filter(pin -> !clocks.contains(pin)).toList();
    return new Pinout(moduleName, clocks, others, guards, locations);
  }

  private static Pin pin(Namespace names, String wanted, boolean isInput, int width) {
    return new Pin(
        names.claimWithUnderscores(VerilogNames.legal(identifier(wanted))),
        isInput ? Pin.Direction.IN : Pin.Direction.OUT,
        width);
  }
}
